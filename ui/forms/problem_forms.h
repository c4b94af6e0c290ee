#pragma once

#include <QString>

namespace wavebound {

class Document;
class Form;
struct Problem;

/// Each fills a form with the rows for one part of the problem file.
void addDataRows(Form& form, Document& document);
void addMethodRows(Form& form);
void addEstimatorRows(Form& form);
/// What a first course never needs.
void addAdvancedRows(Form& form);
void addLessonRows(Form& form);

/// A few words for the heading of a section.
QString domainSummary(const Problem& problem);

QString methodSummary(const Problem& problem);
QString estimatorSummary(const Problem& problem);
QString advancedSummary(const Problem& problem);

}  // namespace wavebound
