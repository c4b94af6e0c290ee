#pragma once

class QMainWindow;

namespace wavebound {

/// Lists the shortcuts of the window's menus, and what the mouse does.
void showKeys(QMainWindow* window);
/// The pages of docs/, which are built into the program.
void showManual(QMainWindow* window);
void showAbout(QMainWindow* window);

}  // namespace wavebound
