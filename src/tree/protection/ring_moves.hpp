// The changes to a draft's rings. Like other moves, they leave it to the caller to accept or reject them.
#pragma once

#include <vector>

#include "core/stop.hpp"
#include "tree/design/reconnector.hpp"

namespace tiernet::tree {

class RingMoves {
 public:
  RingMoves(Draft& draft, Reconnector& reconnector, Random& random);

  /// Makes the link into the state the open point of its ring, or lays that stretch of the ring anew for at
  /// most `most_rise` more. Like the next two, it leaves the draft settled if it returns true.
  bool change_ring(int state, double most_rise);
  bool lay_any_ring_anew(double most_rise);
  /// Closes a ring over the exposed link into the state.
  bool close_ring(int state);
  /// Closes rings over the exposed links that the move at hand has touched, and leaves the draft settled.
  /// Each link's cost is raised by up to the share `noise`, at random. The search for a way round gives up at
  /// `most_cost`.
  void close_touched(double noise, double most_cost);
  /// The same for every exposed link, each ring as an accepted move. The draft must be settled.
  void close_all(const Stop& stop);
  /// Moves the open points to where the rings carry their loads most evenly, if that costs nothing. It ends
  /// at a checkpoint.
  void balance_all();

 private:
  struct Closing {
    double noise = 0;
    double most_cost = kNoLimit;
    double eagerness = 1;  // What a unit of exposure seems to cost.
    int entries = Draft::kAnySize;
  };
  struct Label {
    double cost = 0;
    int onward = kNoArc;  // From the exposed branch.
  };

  double exposure(int state) const { return draft_.branch(state).own.exposure; }
  Closing any_closing(double noise, double most_cost);
  int spare_out_of(int top);
  int any_state_of_rings();
  bool swap_open_point(int state, int spare);
  bool balance(int spare);
  bool open_ring(int state);
  bool lay_ring_anew(int state, double most_rise);
  int lowest_exposed(int state);
  void start_search(int top, const Closing& how);
  double exposure_left(int state);
  int find_way_round(const Closing& how);
  bool close(int state, const Closing& how);

  Draft& draft_;
  const LimitedInstance& limited_;
  Reconnector& reconnector_;
  Random& random_;
  std::vector<Label> labels_;
  Marks labelled_;
  std::vector<double> left_;  // By state: what `exposure_left` says.
  Marks has_left_;
  double least_left_ = 0;
  Heap<double> heap_;
  std::vector<int> scratch_;
};

}  // namespace tiernet::tree
