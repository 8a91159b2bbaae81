// What a file holds beside its colours, on its way from the input to the output.
#pragma once

#include "files/formats/stored_image.h"

namespace phasor::io {

struct Metadata {
    /// Other channels are not kept in memory, but read again from here.
    Path path;
    std::string format;
    Window data_window;
    bool deep = false;
    /// Indices into StoredImage::names(), as find_colour() gives them.
    std::array<int, 4> colour_channels{};
    std::vector<std::string> other_channels;
    /// The known fields of any file, and the other attributes of an EXR that tell of the picture.
    OIIO::ParamValueList attributes;
    /// Of a PNG file.
    std::vector<Block> colour_chunks;
    /// Phrases for what no output keeps.
    std::vector<std::string> unkept;
};

Metadata gather_metadata(const Path& path, const StoredImage& file, const std::array<int, 4>& colour_channels);
/// Removes the attributes that may hold the sharp picture, and those that tell its location unless that
/// is to be kept. Returns whether there were any of the latter.
bool withhold(OIIO::ParamValueList& attributes, bool keeps_location);

/// Gives a header for a file of `format` the attributes that no block will carry there.
void describe(OIIO::ImageSpec& spec, const std::string& format, const Image& image);
/// Puts new blocks into an encoded file. `keeps_curve` says that its numbers mean what the input's did.
std::string add_blocks(std::string bytes, const Image& image, bool keeps_curve);
/// Opens the file that was written, and returns phrases for what it lacks of the metadata.
std::vector<std::string> find_losses(const Path& written, const Image& image);

/// "a, b and c". A long list is cut short, with a count.
std::string enumerate(const std::vector<std::string>& items, size_t most = 6);

} // namespace phasor::io
