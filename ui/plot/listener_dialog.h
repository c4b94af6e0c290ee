#pragma once

class QWidget;

namespace wavebound {

class Listening;
struct Listener;

/// Opens a small dialog that renames, moves or removes a probe or a cut.
void editListener(QWidget* parent, Listening* listening, const Listener& listener);

}  // namespace wavebound
