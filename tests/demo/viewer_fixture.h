// A viewer with a small screen, in a scratch folder.
#pragma once

#include "apps/demo/viewer/viewer.h"
#include "files/formats/image_file.h"
#include "support/gpu.h"
#include "support/shell.h"

namespace phasor::test {

class Viewer : public InScratchFolder {
protected:
    static host::DeviceOptions drawing() {
        host::DeviceOptions options = validated();
        options.can_present = [](VkInstance, VkPhysicalDevice, uint32_t) { return true; };
        return options;
    }

    host::Device gpu{drawing()};
    demo::Viewer viewer{gpu, {320, 180}};
};

} // namespace phasor::test
