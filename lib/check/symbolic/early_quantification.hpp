#pragma once

#include <vector>

#include "support/dd/image.hpp"

namespace veil::check {

/// An image that meets its constraints in an order that keeps few variables alive. `alive` are
/// those of the sets that it will be given; it and `dropped` are sorted sets.
dd::Image scheduled_image(const dd::Manager& manager, const std::vector<dd::Diagram>& constraints,
                          const std::vector<dd::Variable>& alive,
                          const std::vector<dd::Variable>& dropped);

}  // namespace veil::check
