#pragma once

#include <gtest/gtest.h>

#include <string>

#include "tiernet/error.hpp"

namespace tiernet {

inline ::testing::AssertionResult mentions(const std::string& text, const std::string& part) {
  if (text.find(part) != std::string::npos) return ::testing::AssertionSuccess();
  return ::testing::AssertionFailure() << "expected <" << part << "> in <" << text << ">";
}

template <class Action>
::testing::AssertionResult refuses(const Action& action, const std::string& part) {
  try {
    action();
  } catch (const InputError& error) {
    return mentions(error.what(), part);
  }
  return ::testing::AssertionFailure() << "expected a refusal with <" << part << ">";
}

}  // namespace tiernet
