// The settings that the command line and the demo share, and their file. Errors are std::runtime_error.
#pragma once

#include "io/depth/depth_map.h"
#include "io/image/grading.h"
#include "io/settings/kernel_file.h"
#include "kernel/builtin.h"

#include <phasor/phasor.hpp>

#include <set>

namespace phasor::io {

constexpr std::array<const char*, 3> quality_names{"low", "medium", "high"};
/// In the order of phasor_family.
constexpr std::array<const char*, 4> family_names{"equal-ripple", "non-negative", "article", "sharp"};

KernelFile builtin_kernel(kernel::Choice choice);
Kernel to_library(const kernel::Kernel& kernel);

struct Settings {
    /// Its focus is in the depth map's units. Its kernel, aperture image, exposure and depth mapping are not used.
    Dof dof;
    Lens lens;
    /// Whether the aperture comes from `lens`, or from dof.infinity_radius.
    bool physical = false;
    /// With none, lights are clean discs.
    std::optional<KernelFile> kernel;
    float negative_weight = 1;
    float exposure_stops = 0;
    ToneMap tone_map = ToneMap::clip;
    /// Either may be empty.
    Path aperture_path, sheet_path;
    std::shared_ptr<const phasor_aperture_image> aperture_image;
    /// The keys of the fields that a file or a flag gave.
    std::set<std::string> stated;

    /// Reads the picture, or with an empty path forgets it. If that fails, nothing changes.
    void set_aperture(const Path& path);
};

/// A number among the settings: a key of the file, a flag of the command line, and a slider of the demo.
struct Field {
    const char* key;
    float* value;
    float low;
    float high;
    const char* help;
};

std::vector<Field> fields_of(Settings& settings);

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

/// These two keep the names of other files as they are, and read none of them.
Settings parse_settings(const std::string& text);
std::string format_settings(Settings settings);
/// In a file, the names of other files are relative to its folder. This also reads the aperture image.
Settings read_settings(const Path& path);
void write_settings(const Path& path, Settings settings);

/// Throws the library's message unless `result` is PHASOR_OK.
void expect_ok(phasor_result result);

} // namespace phasor::io
