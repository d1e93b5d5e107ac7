#include "streets/street_cuts.hpp"

namespace tiernet::geo {

std::vector<int> cut_streets(StreetNetwork& network, const std::vector<Cut>& cuts,
                             const std::function<bool(int, Point)>& may_move) {
  std::vector<int> junctions(cuts.size());
  std::vector<double> loads(network.junctions.size() + cuts.size());
  std::vector<std::vector<int>> by_street(network.streets.size());
  for (int i = 0; i < std::ssize(cuts); ++i) by_street[cuts[i].street].push_back(i);

  for (std::size_t s = 0; s < by_street.size(); ++s) {
    if (by_street[s].empty()) continue;
    Street whole = network.streets[s];
    const Line points = std::move(whole.points);
    const MeasuredLine line(points);
    std::ranges::stable_sort(by_street[s], {}, [&](int i) { return cuts[i].offset; });
    int last = whole.from;
    double last_offset = 0;
    const auto piece_to = [&](int junction, double offset) {
      Street piece = whole;
      piece.from = std::exchange(last, junction);
      piece.to = junction;
      piece.points = line.between(std::exchange(last_offset, offset), offset);
      return piece;
    };
    for (const int i : by_street[s]) {
      const Cut& cut = cuts[i];
      const double offset = std::min(cut.offset, line.length());
      const auto shares = [&](int junction, double away) {
        if (loads[junction] + cut.load > cut.capacity) return false;
        return away <= kSamePlace || (away <= cut.may_move_by && may_move(i, network.junctions[junction]));
      };
      const double behind = offset - last_offset, ahead = line.length() - offset;
      if ((ahead < behind || (last != whole.from && behind > kSamePlace)) && shares(whole.to, ahead)) {
        junctions[i] = whole.to;
      } else {
        if (!shares(last, behind))
          network.streets.push_back(piece_to(network.add_junction(line.at(offset)), offset));
        junctions[i] = last;
      }
      loads[junctions[i]] += cut.load;
    }
    network.streets[s] = piece_to(whole.to, line.length());
  }
  return junctions;
}

}  // namespace tiernet::geo
