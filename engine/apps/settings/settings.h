// The settings that the command line and the demo share, and what they mean for a shot. Errors are std::runtime_error.
#pragma once

#include "base/image/grading.h"
#include "base/image/shot.h"
#include "core/kernel/builtin.h"
#include "saved/settings_file.h"

namespace phasor::io {

KernelFile builtin_kernel(kernel::Choice choice);
Kernel to_library(const kernel::Kernel& kernel);

struct Settings : SettingsFile {
    std::shared_ptr<const phasor_aperture_image> aperture_image;

    /// Reads the picture, or with an empty path forgets it. If that fails, nothing changes.
    void set_aperture(const Path& path);
};

/// The library's settings, with the kernel and the aperture image that they point to.
struct ResolvedDof : Dof {
    void use_kernel(const kernel::Kernel& named) {
        storage = std::make_shared<Kernel>(to_library(named));
        kernel = storage.get();
    }
    std::shared_ptr<const Kernel> storage;
    std::shared_ptr<const phasor_aperture_image> aperture_storage;
};

/// What the library takes. Throws if the lens is impossible.
ResolvedDof resolve(const Settings& settings, const DepthSource& depth, const ShotTraits& shot);

/// In a file, the names of other files are relative to its folder. This also reads the aperture image.
Settings read_settings(const Path& path);
void write_settings(const Path& path, Settings settings);

} // namespace phasor::io
