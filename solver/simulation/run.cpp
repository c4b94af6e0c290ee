#include "solver/simulation/run.h"

#include "solver/base/errors.h"
#include "solver/base/text.h"

namespace wavebound {
namespace {

Discretization& withUnknowns(const MeshPtr& mesh, double t) {
  if (mesh->space.unknowns() > 0) return *mesh;
  throw InputError("mesh",
                   "The mesh" + (t > 0 ? " at t = " + formatNumber(t) : "") +
                       " has no unknowns: all of its nodes lie on the boundary, where u = 0. Choose a "
                       "finer mesh or a higher degree.");
}

}  // namespace

Run::Run(MeshStore& meshes, const MeshPtr& mesh, EllipticKind elliptic, const Constants& constants)
    : initial_(projectInitialData(withUnknowns(mesh, 0))),
      scheme_(mesh->setting.method.scheme == Scheme::implicit
                  ? makeImplicitScheme(meshes, mesh, std::move(initial_.u), std::move(initial_.v))
                  : makeSemidiscreteScheme(mesh, std::move(initial_.u), std::move(initial_.v))),
      estimator_(mesh->setting, elliptic, constants),
      bounds_(mesh->setting.method.scheme, initial_.errorOfU.root(), initial_.errorOfV.root()) {
  estimate(Shares::keep);
}

void Run::advance(const TimeSpan& span, const MeshPtr& mesh, Shares shares) {
  withUnknowns(mesh, span.t);
  scheme_->advance(span, mesh);
  estimate(shares);
}

void Run::estimate(Shares shares) {
  estimates_ = estimator_.estimate(step(), shares);
  const HistoryRow row = bounds_.add(step(), estimates_, estimator_.constants());
  if (!std::isfinite(row[Quantity::bound] + row[Quantity::boundSharp] + row[Quantity::energy] +
                     estimates_.b.total + estimates_.d.total + estimates_.error.value_or(Squares()).total)) {
    throw InputError("data", "The solution or its bound overflows and is no longer a finite number at t = " +
                                 formatNumber(row.time()) +
                                 ". Look for data that grow without limit, or scale them down.");
  }
  row_ = row;
}

}  // namespace wavebound
