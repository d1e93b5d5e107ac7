#include "tree/arborescence/proximal.hpp"

#include <algorithm>
#include <cmath>

#include "tree/arborescence/tune.hpp"

namespace tiernet::arborescence {
namespace {

// The unclipped point `x0 - step * reduced_cost`, and the step, side by side for one cache miss.
struct Variable {
  double value;
  double step;
};

// A row over the working variables.
struct WorkingRow {
  int first;
  int first_minus;
  int last;
  int least;
  double dual;
  int source;
  int asleep;  // Sweeps to skip, while it is slack and has no dual.
};

struct Activity {
  double value = 0;
  double slope = 0;
};

class Sweeper {
 public:
  Sweeper(const Instance& instance, const Relaxation& relaxation, double typical_cost, Random& random)
      : local_(instance.graph.arc_count(), -1) {
    std::vector<double> reduced(instance.cost.begin(), instance.cost.end());
    for (const Row& row : relaxation.rows) {
      if (row.dual == 0) continue;
      for (const int arc : row.plus()) reduced[arc] -= row.dual;
      for (const int arc : row.minus()) reduced[arc] += row.dual;
    }
    // Arcs that are unused and far from tight sit this call out, unless a new row needs them.
    std::vector<char> working(local_.size(), 0);
    const auto scale = [&](int arc) {
      return TUNE(SC, 1.0) * static_cast<double>(instance.cost[arc]) + TUNE(ST, 1.0) * typical_cost;
    };
    for (const int arc : instance.graph.arcs()) {
      working[arc] = static_cast<char>(relaxation.x[arc] > 0 || reduced[arc] < TUNE(WK, 0.15) * scale(arc));
    }
    for (const Row& row : relaxation.rows) {
      if (row.plus_count == 0 ||
          std::any_of(row.plus().begin(), row.plus().end(), [&](int arc) { return working[arc]; }))
        continue;
      working[*std::min_element(row.plus().begin(), row.plus().end(),
                                [&](int a, int b) { return reduced[a] < reduced[b]; })] = 1;
    }
    for (const int arc : instance.graph.arcs()) {
      if (working[arc] == 0) continue;
      local_[arc] = static_cast<int>(variables_.size());
      const double step = TUNE(ETA, 4.0) / scale(arc);
      variables_.push_back({relaxation.x[arc] - step * reduced[arc], step});
      centre_.push_back(relaxation.x[arc]);
    }
    std::vector<int> order(relaxation.rows.size());
    for (std::size_t i = 0; i < order.size(); ++i) order[i] = static_cast<int>(i);
    if (TUNE(SHUF, 1)) random.shuffle(order);
    for (const int source : order) {
      const Row& row = relaxation.rows[source];
      const int first = append({});
      const int first_minus = append(row.plus());
      rows_.push_back({first, first_minus, append(row.minus()), row.least, row.dual, source, 0});
    }
  }

  long sweep(bool backwards) {
    long work = 0;
    const int count = static_cast<int>(rows_.size());
    for (int i = 0; i < count; ++i) {
      WorkingRow& row = rows_[backwards ? count - 1 - i : i];
      if (row.asleep > 0) {
        --row.asleep;
        continue;
      }
      work += row.last - row.first + 4;
      update(row);
    }
    return work;
  }

  void move_centre() {
    for (std::size_t i = 0; i < variables_.size(); ++i) {
      const double x = std::max(0.0, variables_[i].value);
      variables_[i].value += x - centre_[i];
      centre_[i] = x;
    }
  }

  void store(Relaxation& relaxation) const {
    for (std::size_t arc = 0; arc < local_.size(); ++arc) {
      relaxation.x[arc] = local_[arc] < 0 ? 0 : std::min(1.0, centre_[local_[arc]]);
    }
    for (const WorkingRow& row : rows_) relaxation.rows[row.source].dual = row.dual;
  }

 private:
  int append(std::span<const int> arcs) {
    for (const int arc : arcs) {
      if (local_[arc] >= 0) entries_.push_back(local_[arc]);
    }
    return static_cast<int>(entries_.size());
  }

  // The row's left side if its dual rose by `shift`, and how fast that grows.
  Activity activity(const WorkingRow& row, double shift) const {
    Activity result;
    for (int i = row.first; i < row.first_minus; ++i) {
      const Variable& variable = variables_[entries_[i]];
      const double value = variable.value + variable.step * shift;
      const auto positive = static_cast<double>(value > 0);
      result.value += positive * value;
      result.slope += positive * variable.step;
    }
    for (int i = row.first_minus; i < row.last; ++i) {
      const Variable& variable = variables_[entries_[i]];
      const double value = variable.value - variable.step * shift;
      const auto positive = static_cast<double>(value > 0);
      result.value -= positive * value;
      result.slope += positive * variable.step;
    }
    return result;
  }

  // The rise at which one arc alone would make up what is missing.
  double shift_for_one_arc(const WorkingRow& row, double missing) const {
    double shift = HUGE_VAL;
    for (int i = row.first; i < row.first_minus; ++i) {
      const Variable& variable = variables_[entries_[i]];
      shift = std::min(shift, (missing - variable.value) / variable.step);
    }
    return shift == HUGE_VAL ? 0 : shift;
  }

  double shift_for_one_minus(const WorkingRow& row, double excess) const {
    double shift = row.dual;
    for (int i = row.first_minus; i < row.last; ++i) {
      const Variable& variable = variables_[entries_[i]];
      shift = std::min(shift, (excess - variable.value) / variable.step);
    }
    return -shift;
  }

  void update(WorkingRow& row) {
    const Activity now = activity(row, 0);
    const double missing = row.least - now.value;
    if (row.dual == 0 && missing <= 0) {
      row.asleep = missing < -0.1 ? 7 : 2;
      return;
    }
    if (std::abs(missing) < 1e-9) return;
    double shift = now.slope > 0 ? missing / now.slope
                   : missing > 0 ? shift_for_one_arc(row, missing)
                                 : shift_for_one_minus(row, -missing);
    shift = std::max(shift, -row.dual);
    // The left side is piecewise linear. A step overshoots if it wakes arcs up; Newton's method comes back.
    if (missing > 0 || row.first_minus < row.last) {
      for (int round = 0; round < 6; ++round) {
        const Activity then = activity(row, shift);
        const double excess = then.value - row.least;
        if (excess / missing < 0.5) break;
        const double back = then.slope > 0 ? shift - excess / then.slope : 0;
        shift = back / shift > 0 ? back : shift / 2;
      }
    }
    row.dual += shift;
    for (int i = row.first; i < row.first_minus; ++i) {
      Variable& variable = variables_[entries_[i]];
      variable.value += variable.step * shift;
    }
    for (int i = row.first_minus; i < row.last; ++i) {
      Variable& variable = variables_[entries_[i]];
      variable.value -= variable.step * shift;
    }
  }

  std::vector<int> local_;  // By arc: its working variable, or -1.
  std::vector<Variable> variables_;
  std::vector<double> centre_;
  std::vector<WorkingRow> rows_;
  std::vector<int> entries_;
};

}  // namespace

long proximal_steps(const Instance& instance, Relaxation& relaxation, double typical_cost, int steps,
                    Random& random, const Stop& stop) {
  Sweeper sweeper(instance, relaxation, typical_cost, random);
  long work = 0;
  for (int step = 0; step < steps && !stop.requested(); ++step) {
    for (int sweep = 0; sweep < TUNE(SW, 2); ++sweep) work += sweeper.sweep(TUNE(SYM, 1) && sweep % 2 == 1);
    sweeper.move_centre();
  }
  sweeper.store(relaxation);
  return work;
}

void drop_idle_rows(Relaxation& relaxation) {
  for (Row& row : relaxation.rows) row.idle = row.dual > 0 ? 0 : row.idle + 1;
  std::erase_if(relaxation.rows, [](const Row& row) { return row.idle > TUNE(IDLE, 3); });
}

}  // namespace tiernet::arborescence
