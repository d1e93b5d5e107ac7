#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

namespace tiernet::hubs {

/// A map from short lists of small numbers, in flat arrays: millions of entries are freed in an instant,
/// which a time limit needs. It forgets everything when it is full.
template <class Value>
class SetMemo {
 public:
  using Key = std::span<const std::uint16_t>;

  /// The key's value, which lasts until the next call, and whether it is new.
  std::pair<Value&, bool> find_or_add(Key key) {
    if (2 * count_ >= slots_.size() || keys_.size() >= kMostKeyItems) make_room();
    std::uint64_t mixed = key.size();
    for (const std::uint16_t item : key) mixed = (mixed + item + 1) * 0x9e3779b97f4a7c15;
    const auto hash = static_cast<std::uint32_t>(mixed >> 32);
    std::size_t place = hash & (slots_.size() - 1);
    for (; slots_[place].start != 0; place = (place + 1) & (slots_.size() - 1)) {
      Slot& slot = slots_[place];
      if (slot.hash == hash && std::ranges::equal(key, Key(keys_.data() + slot.start, keys_[slot.start - 1])))
        return {slot.value, false};
    }
    ++count_;
    keys_.push_back(static_cast<std::uint16_t>(key.size()));
    slots_[place] = {hash, static_cast<std::uint32_t>(keys_.size()), Value()};
    keys_.insert(keys_.end(), key.begin(), key.end());
    return {slots_[place].value, true};
  }

 private:
  static constexpr std::size_t kMostSlots = 1 << 23;
  static constexpr std::size_t kMostKeyItems = 1 << 26;

  struct Slot {
    std::uint32_t hash = 0;
    std::uint32_t start = 0;  // Of the key, which follows its length. 0 in an empty slot.
    Value value{};
  };

  void make_room() {
    if (slots_.size() >= kMostSlots || keys_.size() >= kMostKeyItems) *this = SetMemo();
    std::vector<Slot> larger(std::max<std::size_t>(64, 2 * slots_.size()));
    for (const Slot& slot : slots_) {
      if (slot.start == 0) continue;
      std::size_t place = slot.hash & (larger.size() - 1);
      while (larger[place].start != 0) place = (place + 1) & (larger.size() - 1);
      larger[place] = slot;
    }
    slots_ = std::move(larger);
  }

  std::vector<Slot> slots_;
  std::vector<std::uint16_t> keys_;
  std::size_t count_ = 0;
};

}  // namespace tiernet::hubs
