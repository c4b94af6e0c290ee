#pragma once

#include <QString>

#include "solver/problem/problem.h"

namespace wavebound {

/// "rectangle", "circle", "ellipse" or "polygon".
QString shapeName(const Shape& shape);
Box boundingBox(const Domain& domain);
/// The side of a square as large as the domain's box.
double extentOf(const Domain& domain);

/// Turns `mesh.grid`, if there is one, into a `mesh.size` that is as fine.
void replaceGridBySize(Problem& problem);
/// Puts in another domain, with about as many cells as the old one, and drops what belonged to that: brush
/// strokes, probes, cuts, media, the kinds of single walls, and the text of a built-in lesson.
void replaceDomain(Problem& problem, const Domain& domain);

/// `flux` on triangles, as in every new problem; quadrilaterals have no choice.
void chooseBestEstimator(Problem& problem);

/// Removes the sliders that moved something in `before`, and no longer do.
void dropDeadSliders(Problem& problem, const Problem& before);

/// `residual` grows with a, so it gets C_el = 1/(least a), unless the user has given another.
void chooseEstimator(Problem& problem, EllipticKind kind);

}  // namespace wavebound
