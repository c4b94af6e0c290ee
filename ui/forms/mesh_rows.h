#pragma once

#include <QString>

namespace wavebound {

class Document;
class Form;
struct Problem;

/// The layout, size, cells and degree of the mesh, and its grading at corners.
void addMeshRows(Form& form, Document& document);

/// Such as "h = 0.02, degree 1".
QString meshSummary(const Problem& problem);

}  // namespace wavebound
