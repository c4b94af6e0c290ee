#include "solver/estimators/nodal_time_terms.h"

namespace wavebound {

using simd::store;

NodalTimeTerms::NodalTimeTerms(double k, const StepDifferences& differences, const Samples& gamma,
                               const Samples& residual)
    : mesh_(differences.mesh), zImage_(mesh_->space.zero()), dzImage_(zImage_) {
  for (const Samples& shape : mesh_->source.shapes()) shapes_.push_back(split(shape));
  gamma_ = {split(gamma), std::vector<double>(shapes_.size() + 2)};
  residual_ = {split(residual), gamma_.ofRests};
  gamma_.ofRests[shapes_.size()] = residual_.ofRests.back() = 1;
  restProducts_ = innerProducts(mesh_->quadrature, rests_);
  const SparseMatrix& mass = mesh_->matrices().mass;
  mesh_->setting.workers.forEachPack(mass.size(), rowChunk, [&]<class Pack>(int i) {
    store(&zImage_[i], mass.product<Pack>(i, *differences.z) - k * mass.product<Pack>(i, *differences.dz));
    store(&dzImage_[i], mass.product<Pack>(i, *differences.dzBefore));
  });
}

NodalTimeTerms::Nodal NodalTimeTerms::split(const Samples& values) {
  Vector image = load({mesh_->space, nullptr, blendOf(values)}, mesh_->space);
  Vector projection = mesh_->massSolver().solve(image);
  rests_.push_back(sample({mesh_->space, &projection, blendOf(values)}));
  return {std::move(projection), std::move(image)};
}

Samples NodalTimeTerms::sampled(const Sum& sum) const {
  Blend rests;
  for (std::size_t i = 0; i < rests_.size(); ++i) {
    if (sum.ofRests[i] != 0) rests.add(sum.ofRests[i], rests_[i]);
  }
  Vector negated = sum.nodal[0];
  for (double& value : negated) value = -value;  // a Field subtracts its discrete part
  return sample({mesh_->space, &negated, rests});
}

StepProducts<double> NodalTimeTerms::advance(double k, const StepDifferences& differences) {
  const StepIntegrals integrals = stepIntegrals();
  const SourceParts<Blend> source = sourcePartsOf(k, differences);
  std::array<SourceParts<double>, Blend::capacity + 1> weights{};
  for (std::size_t i = 0; i < shapes_.size(); ++i)
    weights[i] = source.map([&](const Blend& blend) { return blend.weightOf(mesh_->source.shapes()[i]); });

  const SparseMatrix& mass = mesh_->matrices().mass;
  const auto kernel = [&]<class Pack>(int i, StepProducts<Pack>& sums) {
    const auto at = [i](const Vector& values) { return simd::load<Pack>(&values[i]); };
    const auto fieldsOf = [&](int kind, const Pack& z, const Pack& dz, const Pack& dzBefore) {
      SourceParts<Pack> parts{};
      for (std::size_t j = 0; j < shapes_.size(); ++j) {
        const Pack shape = at(shapes_[j][kind]);
        const SourceParts<double>& w = weights[j];
        parts = {parts.meanRate + w.meanRate * shape, parts.meanBend + w.meanBend * shape,
                 parts.rate + w.rate * shape, parts.bend + w.bend * shape,
                 parts.oscillation + w.oscillation * shape};
      }
      Pack gamma = at(gamma_.nodal[kind]);
      Pack residual = at(residual_.nodal[kind]);
      const StepFields<Pack> fields =
          advanceFields<Pack>(integrals, k, {z, z, dz, dzBefore}, parts, gamma, residual);
      store(&gamma_.nodal[kind][i], gamma);
      store(&residual_.nodal[kind][i], residual);
      return fields;
    };
    const Pack dzImage = mass.product<Pack>(i, *differences.dz);
    const Pack zImage = at(zImage_) + k * dzImage;
    addProducts(1.0, fieldsOf(0, at(*differences.z), at(*differences.dz), at(*differences.dzBefore)),
                fieldsOf(1, zImage, dzImage, at(dzImage_)), sums);
    store(&dzImage_[i], dzImage);
    store(&zImage_[i], zImage);
  };
  StepProducts<double> products =
      mesh_->setting.workers.sumPacks<std::tuple_size_v<StepProducts<double>>>(mass.size(), rowChunk, kernel);

  std::array<StepFields<double>, Blend::capacity + 1> ofRests{};
  const std::size_t count = rests_.size();
  for (std::size_t i = 0; i < count; ++i)
    ofRests[i] = advanceFields<double>(integrals, k, {}, weights[i], gamma_.ofRests[i], residual_.ofRests[i]);
  for (std::size_t i = 0; i < count * count; ++i)
    addProducts(restProducts_[i], ofRests[i / count], ofRests[i % count], products);
  return products;
}

}  // namespace wavebound
