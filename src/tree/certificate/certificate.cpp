#include "tree/certificate/certificate.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>

namespace tiernet {

// Fowler, Noll and Vo's hash, a number at a time.
std::string checksum_of(const TreeCertificate& certificate) {
  std::uint64_t hash = 0xcbf29ce484222325;
  const auto mix = [&](auto... numbers) {
    ((hash = (hash ^ static_cast<std::uint64_t>(numbers)) * 0x100000001b3), ...);
  };
  const auto mix_duals = [&](const Duals& duals) {
    mix(duals.moats.size());
    for (const Duals::Moat& moat : duals.moats) {
      mix(moat.around, moat.depth, moat.states.size());
      std::ranges::for_each(moat.states, mix);
      std::ranges::for_each(moat.distances, mix);
    }
    for (const auto* prices : {&duals.dead_ends, &duals.entries, &duals.forks}) {
      mix(prices->size());
      for (const auto& [at, amount] : *prices) mix(at, amount);
    }
  };
  mix(std::bit_cast<std::uint64_t>(certificate.bound), certificate.scale);
  mix_duals(certificate.links);
  if (const auto& trenches = certificate.trenches) {
    mix(trenches->takes_cheapest_level, trenches->prize_percent);
    mix_duals(trenches->duals);
  }
  if (const auto& prices = certificate.prices) {
    const auto mix_list = [&](const auto& list) {
      mix(list.size());
      std::ranges::for_each(list, mix);
    };
    for (const ArcPrices::Family& family : prices->families) {
      for (const auto* list : {&family.members, &family.region, &family.arcs}) mix_list(*list);
      mix_list(family.prices);
    }
    for (const auto* rows : {&prices->cuts, &prices->exclusive_arcs, &prices->exclusive_routes}) {
      mix(rows->size());
      for (const ArcPrices::Row& row : *rows) {
        mix(row.around, row.amount);
        mix_list(row.arcs);
      }
    }
  }
  return fmt::format("{:016x}", hash);
}

}  // namespace tiernet
