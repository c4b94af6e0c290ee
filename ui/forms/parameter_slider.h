#pragma once

#include <cstddef>

class QSlider;

namespace wavebound {

class Document;

/// A slider that shows and edits one parameter of the document. It must be made anew when the list of names
/// changes.
QSlider* makeParameterSlider(Document& document, std::size_t index);

}  // namespace wavebound
