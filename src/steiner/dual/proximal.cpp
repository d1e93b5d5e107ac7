#include "steiner/dual/proximal.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <numeric>

namespace tiernet::steiner {
namespace {

// An arc's size is its cost plus this share of a typical one.
constexpr double kTypicalShare = 0.2;
constexpr double kNearlyTight = 0.06;  // Of an arc's size.
constexpr double kMeanRate = 0.1;
constexpr int kBlock = 8;

}  // namespace

Proximal::Proximal(const Instance& instance, const Relaxation& relaxation, double typical_cost,
                   Random& random)
    : local_(instance.graph.arc_count(), -1), random_(random.next()) {
  std::vector<double> reduced(instance.cost.begin(), instance.cost.end());
  for (const Row& row : relaxation.rows) {
    work_ += static_cast<long>(row.arcs.size());
    if (row.dual == 0) continue;
    for (const int arc : row.plus()) reduced[arc] -= row.dual;
    for (const int arc : row.minus()) reduced[arc] += row.dual;
  }
  const auto scale = [&](int arc) {
    return static_cast<double>(instance.cost[arc]) + kTypicalShare * typical_cost;
  };
  std::vector<char> working(local_.size(), 0);
  for (const int arc : instance.graph.arcs()) {
    working[arc] = static_cast<char>(relaxation.x[arc] > 0 || reduced[arc] < kNearlyTight * scale(arc));
  }
  // A new row may have no working arc that could meet it.
  for (const Row& row : relaxation.rows) {
    if (row.plus_count == 0 || std::ranges::any_of(row.plus(), [&](int arc) { return working[arc]; }))
      continue;
    working[std::ranges::min(row.plus(), {}, [&](int arc) { return reduced[arc]; })] = 1;
  }
  for (const int arc : instance.graph.arcs()) {
    if (working[arc] == 0) continue;
    local_[arc] = static_cast<int>(variables_.size());
    const double step = relaxation.step / scale(arc);
    variables_.push_back(Variable{relaxation.x[arc] - step * reduced[arc], step});
    centre_.push_back(relaxation.x[arc]);
  }
  for (const Row& row : relaxation.rows) {
    const int first = append({});
    const int first_minus = append(row.plus());
    rows_.push_back(
        {first, first_minus, append(row.minus()), static_cast<short>(row.least), 0, row.dual, row.mean_dual});
  }
}

int Proximal::append(std::span<const int> arcs) {
  std::size_t size = entries_.size();
  entries_.resize(size + arcs.size());
  for (const int arc : arcs) {
    entries_[size] = local_[arc];
    size += static_cast<std::size_t>(local_[arc] >= 0);
  }
  entries_.resize(size);
  return static_cast<int>(size);
}

// The row's left side and how fast that grows with its dual; if it `Moves`, after raising the dual by
// `shift`.
template <bool Moves>
Proximal::Variable Proximal::activity(const WorkingRow& row, double shift) {
  using Mask = decltype(Variable{} > Variable{});
  Variable* const variables = variables_.data();
  const int* const entries = entries_.data();
  const auto sum = [&](int first, int last, double rise) {
    const auto term = [&](int entry) {
      Variable variable = variables[entries[entry]];
      if constexpr (Moves)
        variables[entries[entry]] = variable += Variable{variable[1], variable[1]} * Variable{rise, 0};
      // A mask, because a branch here would be mispredicted half of the time.
      return std::bit_cast<Variable>(std::bit_cast<Mask>(variable) &
                                     (Variable{variable[0], variable[0]} > Variable{}));
    };
    Variable even{};
    Variable odd{};
    for (; first + 1 < last; first += 2) {
      even += term(first);
      odd += term(first + 1);
    }
    return even + (first < last ? odd + term(first) : odd);
  };
  work_ += row.last - row.first + 8;
  const Variable plus = sum(row.first, row.first_minus, shift);
  return row.first_minus == row.last ? plus : plus + sum(row.first_minus, row.last, -shift) * Variable{-1, 1};
}

// With no arc of the row in use: the shift at which one arc alone makes up what is missing, or too much.
double Proximal::first_waking_shift(const WorkingRow& row, double missing) const {
  const bool rises = missing > 0;
  double shift = rises ? HUGE_VAL : row.dual;
  for (int entry = rises ? row.first : row.first_minus; entry < (rises ? row.first_minus : row.last);
       ++entry) {
    const Variable& variable = variables_[entries_[entry]];
    shift = std::min(shift, (std::abs(missing) - variable[0]) / variable[1]);
  }
  // A row whose arcs are all forbidden cannot be met.
  if (shift > 1e25) return 0;
  return rises ? shift : -shift;
}

void Proximal::update(WorkingRow& row) {
  const Variable now = activity<false>(row, 0);
  const double missing = row.least - now[0];
  if (row.dual == 0 && missing <= 0) {
    row.asleep = missing < -0.1 ? 7 : 2;
    return;
  }
  if (std::abs(missing) < 1e-7) return;
  double shift = std::max(now[1] > 0 ? missing / now[1] : first_waking_shift(row, missing), -row.dual);
  Variable then = activity<true>(row, shift);
  // The left side is piecewise linear. A step overshoots if it wakes arcs up; Newton's method comes back.
  for (int round = 0; round < 6 && (then[0] - row.least) / missing > 0.5; ++round) {
    double back = then[1] > 0 ? (row.least - then[0]) / then[1] : -shift;
    if (back / shift <= -1) back = -shift / 2;
    then = activity<true>(row, back);
    shift += back;
  }
  row.dual = std::max(0.0, row.dual + shift);
}

void Proximal::run(int steps, const Stop& stop) {
  const int count = static_cast<int>(rows_.size());
  blocks_.resize((count + kBlock - 1) / kBlock);
  std::iota(blocks_.begin(), blocks_.end(), 0);
  long next_look = work_ + 1'000'000;
  for (int step = 0; step < steps; ++step) {
    // Sweeps in one fixed order can diverge. Shuffling blocks, not rows, keeps the memory in step.
    random_.shuffle(blocks_);
    for (const int block : blocks_) {
      for (int i = block * kBlock; i < std::min(count, (block + 1) * kBlock); ++i) {
        WorkingRow& row = rows_[i];
        if (row.asleep > 0) {
          --row.asleep;
        } else {
          update(row);
        }
        row.mean_dual += kMeanRate * (row.dual - row.mean_dual);
      }
    }

    for (std::size_t i = 0; i < variables_.size(); ++i) {
      const double x = std::max(0.0, variables_[i][0]);
      variables_[i][0] += x - centre_[i];
      centre_[i] = x;
    }
    work_ += static_cast<long>(variables_.size());
    if (work_ < next_look) continue;
    next_look = work_ + 1'000'000;
    if (stop.requested()) return;
  }
}

double Proximal::estimate() const {
  double value = 0;
  for (const WorkingRow& row : rows_) value += row.dual * row.least;
  for (std::size_t i = 0; i < variables_.size(); ++i) {
    if (centre_[i] > 0) value += centre_[i] * (centre_[i] - variables_[i][0]) / variables_[i][1];
  }
  return value;
}

void Proximal::forbid(IndexRange arcs) {
  for (const int arc : arcs) {
    if (local_[arc] >= 0) variables_[local_[arc]][0] = -1e30;
  }
}

void Proximal::require_one(IndexRange arcs) {
  const int first = append({});
  for (const int arc : arcs) append({&arc, 1});
  rows_.push_back({first, append({}), append({}), 1, 0, 0, 0});
}

void Proximal::store(Relaxation& relaxation) const {
  for (std::size_t arc = 0; arc < local_.size(); ++arc) {
    relaxation.x[arc] = local_[arc] < 0 ? 0 : std::min(1.0, centre_[local_[arc]]);
  }
  for (std::size_t i = 0; i < relaxation.rows.size(); ++i) {
    relaxation.rows[i].dual = rows_[i].dual;
    relaxation.rows[i].mean_dual = rows_[i].mean_dual;
  }
}

}  // namespace tiernet::steiner
