#pragma once

#include "tree/limits/limited_instance.hpp"

namespace tiernet::tree {

/// Looks for the terms at which the cheapest design just keeps the allowance. Each price steps towards its
/// limit, further while it goes on in one direction and less far once it has turned.
class TermsControl {
 public:
  struct Steps {
    double first = 0;  ///< As a share of the price, like the others.
    double least = 0;
    double most = 0;
  };

  /// It starts from the instance's terms.
  TermsControl(const LimitedInstance& limited, Allowance allowance, Steps steps);

  const Terms& terms() const { return terms_; }
  /// Takes what a design on the present terms builds and leaves out.
  void steer(double built, double lost_load);

 private:
  struct Stride {
    double length = 0;
    int direction = 0;
  };
  double step(Stride& stride, bool rises) const;

  Allowance allowance_;
  Steps steps_;
  Terms terms_;
  double least_prize_share_;
  double small_load_worth_;
  Stride money_;
  Stride load_;
};

/// The range in which a search for terms stays.
double least_prize_share(const LimitedInstance& limited);
double most_load_worth(const LimitedInstance& limited);

}  // namespace tiernet::tree
