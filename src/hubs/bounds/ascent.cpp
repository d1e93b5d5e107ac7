#include "hubs/bounds/ascent.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace tiernet::hubs {

int Ascent::add(double value, double scale, bool is_signed) {
  multipliers_.push_back({value, value, scale, 0, 0, is_signed});
  return size() - 1;
}

std::vector<double> Ascent::best_values(int count) const {
  std::vector<double> values(count);
  for (int index = 0; index < count; ++index) values[index] = multipliers_[index].best;
  return values;
}

bool Ascent::step(double value, double ceiling) {
  if (!std::isfinite(value)) return false;
  const bool is_better = value > best_;
  best_ = std::max(best_, value);
  const auto blend = static_cast<float>(steps_++ == 0 ? 1 : blend_);
  double agreement = 0;
  double norm = 0;
  for (Multiplier& item : multipliers_) {
    if (is_better) item.best = item.trial;
    const bool is_blocked = !item.is_signed && item.best == 0 && item.direction <= 0;
    if (!is_blocked) agreement += item.scale * item.slope * item.direction;
    item.direction += blend * (std::exchange(item.slope, 0.0F) - item.direction);
    // Subnormal numbers are very slow.
    if (std::abs(item.direction) < 1e-10F) item.direction = 0;
    if (item.is_signed || item.best > 0 || item.direction > 0)
      norm += item.scale * item.direction * item.direction;
  }
  is_better ? pace_.succeed(agreement) : pace_.fail();
  const double gap = std::isfinite(ceiling) ? ceiling - best_ : 0.1 * std::abs(best_);
  if (norm == 0 || gap <= 0) return false;
  if (steps_ % patience_ == 0) {
    const double closed = (best_ - std::exchange(best_at_last_look_, best_)) / gap;
    if (closed < 0.003) return false;
    if (closed < 0.1) blend_ = std::max(0.01, blend_ / 2);
  }
  const double stride = pace_.length() * gap / norm;
  for (Multiplier& item : multipliers_) {
    item.trial = item.best + stride * item.scale * item.direction;
    if (!item.is_signed) item.trial = std::max(0.0, item.trial);
  }
  return true;
}

}  // namespace tiernet::hubs
