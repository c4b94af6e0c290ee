#pragma once

class QMainWindow;

namespace wavebound {

/// Lists the shortcuts of the window's menus, and what the mouse does.
void showKeys(QMainWindow* window);
void showAbout(QMainWindow* window);

}  // namespace wavebound
