#pragma once

namespace wavebound {

class Document;
class Form;

/// A slider for each of the document's parameters, with its range and its removal folded away behind it.
/// The form must be built anew when the list of names changes.
void addParameterRows(Form& form, Document& document);

/// A box in which a name, or "name = value", adds a parameter.
void addNewParameterRow(Form& form, Document& document);

}  // namespace wavebound
