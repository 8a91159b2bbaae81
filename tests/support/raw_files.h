// Image files as other programs write and read them: straight through OpenImageIO and Little CMS.
#pragma once

#include "base/image/image.h"

#include <OpenImageIO/imageio.h>

namespace phasor::test {

/// A channel for each name.
OIIO::ImageSpec header_for(int width, int height, std::vector<std::string> names,
                           OIIO::TypeDesc type = OIIO::TypeFloat);
void write_raw(const std::string& name, const OIIO::ImageSpec& spec, const std::vector<float>& samples);
void write_raw(const std::string& name, const OIIO::ImageSpec& spec,
               const std::function<float(int x, int y, int channel)>& sample);

/// An EXR file. The data windows start at zero.
void write_parts(const std::string& name, const std::vector<OIIO::ImageSpec>& parts,
                 const std::function<float(int part, int x, int y, int channel)>& sample);

struct RawImage {
    OIIO::ImageSpec spec;
    std::vector<float> samples;

    /// As the file counts pixels. Zero outside its data window.
    float at(int x, int y, const std::string& channel) const;
    /// Empty if it has none.
    std::string profile() const;
};
RawImage read_raw(const std::string& name, int part = 0);

constexpr io::Chromaticities p3_primaries{0.68f, 0.32f, 0.265f, 0.69f, 0.15f, 0.06f, 0.3127f, 0.329f};
/// An ICC profile with a plain power for its curve.
std::string make_profile(const io::Chromaticities& primaries, double gamma);
/// The same as a table, with no curves or primaries to read.
std::string tabulate_profile(const std::string& profile);
void set_profile(OIIO::ImageSpec& spec, const std::string& profile);

/// A JPEG file with one more segment at its start.
std::string with_segment(std::string jpeg, int marker, const std::string& data);
/// A PNG file with one more chunk after its header.
std::string with_chunk(std::string png, const std::string& kind, const std::string& data);
/// A packet with one description, whose attributes and content are given.
std::string xmp_packet(const std::string& attributes, const std::string& content = "");

} // namespace phasor::test
