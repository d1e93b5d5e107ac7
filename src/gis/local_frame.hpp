#pragma once

#include <memory>
#include <string>
#include <vector>

#include "streets/layer.hpp"

class OGRCoordinateTransformation;

namespace tiernet::geo {

/// The plane that a plan is made in: a stereographic projection centred on the streets, whose units are true
/// metres to 1 part in 10,000 within 120 km. Streets without a coordinate system are taken to be in metres.
class LocalFrame {
 public:
  /// Moves the streets into the frame. `assumed_crs`, such as "EPSG:25832" or empty, is for layers that state
  /// none. Throws InputError for coordinates that cannot be what they claim. Guesses are added to `notes`.
  LocalFrame(Layer& streets, const std::string& assumed_crs, std::vector<Note>& notes);

  /// Moves another layer into the frame, likewise. It is refused if all of it lies far from the streets.
  void adopt(Layer& layer, std::vector<Note>& notes) const;

  /// The streets' coordinate system as WKT, or empty.
  const std::string& input_crs() const { return input_crs_; }
  Line to_input(Line points) const;

  /// "X,Y" in the input's coordinates, to about a decimetre.
  std::string coordinates(Point at) const;
  /// A name for each place, from its input coordinates to about a decimetre.
  std::vector<std::string> place_names(const Line& points) const;
  /// The place that such a name stands for; none for any other name.
  std::optional<Point> place_named(std::string_view name) const;

 private:
  void settle_crs(Layer& streets, std::vector<Note>& notes) const;
  void centre_on(Layer& streets, Point middle);
  Line in_frame(Line points, const std::string& crs) const;
  [[noreturn]] void refuse_as_far_away(const Layer& layer, const Line& points) const;
  bool lands_near_streets(const Line& points, const std::string& crs) const;
  void project(Layer& layer) const;

  std::string input_crs_, assumed_crs_, local_crs_;
  bool input_in_degrees_ = false;
  double metres_per_unit_ = 1;  ///< Of a grid that is not tied to the Earth.
  Box input_box_, local_box_;
  std::shared_ptr<OGRCoordinateTransformation> to_input_;
};

/// Streets that state no coordinate system take that of the customers, if their coordinates then meet.
void borrow_crs(Layer& streets, Layer& customers, std::vector<Note>& notes);

/// WKT for a code such as "EPSG:25832", or for a local grid in "m", "cm", "mm", "ft" or "us-ft". Throws
/// InputError.
std::string crs_from_code(const std::string& code);

}  // namespace tiernet::geo
