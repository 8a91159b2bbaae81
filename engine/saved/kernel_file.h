// Kernel files and profile tables; docs/files.md has the formats. Errors are std::runtime_error.
#pragma once

#include "base/writing.h"
#include "design/profile.h"

namespace phasor::io {

struct KernelFile {
    kernel::Kernel kernel;
    /// What its ripple is measured against.
    design::Profile profile;
    bool operator==(const KernelFile&) const = default;
};

KernelFile parse_kernel(const std::string& text);
/// Tells a kernel file from a settings file.
bool holds_only_kernel(const std::string& text);
/// With its measured figures as further keys.
std::string format_kernel(const KernelFile& file);

/// Rows of radius and value, as a person or a spreadsheet saves them.
design::Profile parse_profile(const std::string& text);

} // namespace phasor::io
