// The row of buttons over the picture, and the keys that do the same.
#pragma once

#include "apps/demo/panels/file_dialog.h"
#include "apps/demo/viewer/viewer.h"

namespace phasor::demo {

/// Something to do once the interface has been laid out. It may throw.
using Action = std::function<void(Viewer&)>;

/// Into the present window. Returns what was clicked, if anything.
Action draw_toolbar(const Viewer& viewer, FileDialog& dialog);
/// What the keys typed since the last frame ask for.
std::vector<Action> read_shortcuts();
void draw_shortcuts();

} // namespace phasor::demo
