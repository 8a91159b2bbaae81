// One validated device for all tests, and short ways to run the effect on it.
#pragma once

#include "apps/check/rig/rig.h"
#include "apps/settings/settings.h"
#include "support/images.h"

#include <gmock/gmock.h>

namespace phasor::test {

/// Any message of the validation layer fails the running test.
host::DeviceOptions validated(const std::string& selector = "");
/// With $PHASOR_FLUSH_HALVES set, its shaders flush denormals.
check::Rig& rig();

using check::all_qualities;
using check::by_radius;

inline const host::Device& device() {
    return rig().device();
}

inline host::Processor& processor_for(int width, int height, uint32_t features = PHASOR_FEATURE_DOF) {
    return rig().processor_for(width, height, features);
}

inline io::Image render(const io::Shot& shot, const phasor_dof& dof, uint32_t features = 0) {
    return rig().render(shot, dof, features);
}

inline io::Image render(const io::Image& colour, const io::Plane& depth, const phasor_dof& dof, uint32_t features = 0) {
    return render({colour, depth}, dof, features);
}

inline io::Image blur(const io::Image& colour, const kernel::Kernel& kernel, float radius, bool exact) {
    return rig().blur(colour, io::to_library(kernel), radius, exact);
}

/// For the first line of a test that would take SwiftShader minutes.
#define SKIP_ON_SWIFTSHADER()                                                                                          \
    if (std::string_view(device().properties().deviceName).starts_with("SwiftShader"))                                 \
    GTEST_SKIP()

/// The call fails with a message that holds `words`.
#define EXPECT_REFUSED(call, words)                                                                                    \
    EXPECT_THAT((call) != PHASOR_OK ? phasor_last_error() : "it succeeded", testing::HasSubstr(words))

} // namespace phasor::test
