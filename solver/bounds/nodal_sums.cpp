#include "solver/bounds/nodal_sums.h"

namespace wavebound {

NodalSums::NodalSums(SystemPtr on, std::span<RunningSum> from) : system(std::move(on)) {
  const Space& space = system->space;
  const auto split = [&](const Samples& values) {
    Vector image = load({space, nullptr, dataOf(values)}, space);
    Vector projection = system->wholeMassSolver().solve(image);
    rests.push_back(sample({space, &projection, dataOf(values)}));
    return Nodal{std::move(projection), std::move(image)};
  };
  for (const Samples& shape : system->mesh->source.shapes()) shapes.push_back(split(shape));
  for (RunningSum& sum : from) {
    sums.push_back({split(sum.values()), std::vector<double>(shapes.size() + from.size())});
    sums.back().ofRests[rests.size() - 1] = 1;
  }
  restProducts = innerProducts(space.quadrature(), rests);
}

void NodalSums::copyTo(std::span<RunningSum> to) const {
  for (std::size_t index = 0; index < sums.size(); ++index) {
    Vector negated = sums[index].nodal[0];
    for (double& value : negated) value = -value;  // a Difference subtracts its discrete part
    Samples& values = to[index].values() = sample({system->space, &negated});
    for (std::size_t rest = 0; rest < rests.size(); ++rest) {
      const double weight = sums[index].ofRests[rest];
      for (std::size_t i = 0; weight != 0 && i < values.size(); ++i)
        values.data()[i] += weight * rests[rest].data()[i];
    }
  }
}

}  // namespace wavebound
