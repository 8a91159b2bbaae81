// Settings files, for the command line, the demo and the Godot add-on alike. Errors are std::runtime_error.
#pragma once

#include "core/settings/table.h"
#include "saved/kernel_file.h"
#include "saved/program_table.h"

#include <phasor/settings.hpp>

#include <set>

namespace phasor::io {

struct SettingsFile : ProgramSettings {
    SettingsFile();

    /// Its focus is in the depth map's units. Only what the table gives a key is saved.
    Dof dof;
    Lens lens;
    /// With none, lights are clean discs.
    std::optional<KernelFile> kernel;
    /// Either may be empty.
    Path aperture_path, sheet_path;
    /// Of the frame on which the radii were tuned, in pixels. Zero is unknown.
    uint32_t frame_height = 0;
    /// The keys that a file or a flag gave.
    std::set<std::string> stated;
};

/// One value among the settings: a key of the file, a flag of the command line, and a control of the demo.
struct Field {
    const settings::Setting& setting;
    void* owner;
    size_t index;
    std::string key;

    double get() const { return setting.get(owner, index); }
    void set(double value) const { setting.set(owner, index, value); }
    /// What a file or a flag may give.
    settings::Range range() const;
};

/// They point into `file`.
std::vector<Field> fields_of(SettingsFile& file);

/// These two keep the names of other files as they are, and read none of them.
SettingsFile parse_settings(const std::string& text);
std::string format_settings(SettingsFile file);

} // namespace phasor::io
