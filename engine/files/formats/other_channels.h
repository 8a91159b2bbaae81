// Carries the channels and parts that are not the colour from the input to the output, bit for bit.
#pragma once

#include "files/formats/carried_metadata.h"

namespace phasor::io {

struct Part {
    OIIO::ImageSpec spec;
    /// Pixel by pixel, each channel in its own type.
    std::vector<std::byte> pixels;
};

/// The new colour of one view, and where it came from.
struct NewColour {
    Part part;
    const Metadata* source;
};

/// The parts of an EXR file, or the one of a TIFF file. The first has the first view's new colour as plain R, G, B and
/// A, and also under its layer's names if it had any. Other views, which have the same window, keep their parts and
/// names. Throws std::exception.
std::vector<Part> with_other_channels(const std::vector<NewColour>& views, bool exr,
                                      std::vector<std::string>& left_out);

} // namespace phasor::io
