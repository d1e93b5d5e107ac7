// What a design of any kind shows to people: its costs, its parts and its drawing. The summary, the SVG and
// the page are all made from this.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "report/summary.hpp"
#include "tiernet/io.hpp"

namespace tiernet {

struct DesignView {
  /// Colours from 0 up are taken from a palette.
  static constexpr int kInk = -1;
  static constexpr int kFaint = -2;
  static constexpr int kNoPart = -1;

  struct Mark {
    std::string id;
    std::optional<double> x, y;
    int colour = kFaint;
    bool is_hub = false;
    std::string note = {};
    std::vector<int> parts = {};
  };

  /// A list that the page shows in full when it is opened.
  struct Listing {
    int part = kNoPart;
    std::string title;
    std::vector<std::string> items;
  };

  struct Stroke {
    int from = 0;
    int to = 0;
    int colour = kFaint;
    double width = 1;
    std::string note = {};
    int part = kNoPart;
    bool is_chord = false;  ///< Dashed, and shown only with its part selected.
  };

  std::string kind;  ///< In words, such as "ring backbone over star access".
  std::string name;
  Outcome outcome;
  std::vector<CostRow> costs;
  std::vector<std::string> notes;
  std::vector<std::string> parts;  ///< Cycles or clusters. Part k has colour k.
  std::vector<Listing> listings;
  std::string legend;
  std::vector<Mark> marks;      ///< By node.
  std::vector<Stroke> strokes;  ///< From the bottom up.
};

/// The design must have passed `check`, or have no objective and no parts.
DesignView view_of(const TreeProblem& problem, const TreeDesign& design);
DesignView view_of(const RingProblem& problem, const RingDesign& design);
DesignView view_of(const ProtectionProblem& problem, const ProtectionDesign& design);
DesignView view_of(const MeshProblem& problem, const MeshDesign& design);
DesignView view_of(const HubsProblem& problem, const HubsDesign& design);

/// For a terminal.
std::string text_summary(const DesignView& view);
/// A drawing with no script or style sheet. Nodes without coordinates are laid out.
std::string to_svg(const DesignView& view);
/// One page that works offline, on which a part can be selected.
std::string html_report(const DesignView& view, const std::vector<Progress>& history);

}  // namespace tiernet
