// An open image file: the channels of all its parts as one list, with their samples as they are stored.
#pragma once

#include "base/bytes.h"
#include "base/files.h"
#include "files/formats/decoded.h"
#include "files/metadata/blocks.h"

#include <OpenImageIO/filesystem.h>
#include <OpenImageIO/imageio.h>

namespace phasor::io {

/// Everything throws std::exception, with words that follow the file's name.
class StoredImage {
public:
    explicit StoredImage(const Path& path);
    /// A JPEG, PNG or WebP file.
    struct InMemory {
        Bytes bytes;
    };
    explicit StoredImage(InMemory file);

    struct Place {
        int part;
        int channel;
    };
    /// Those of a later part begin with its name.
    const std::vector<std::string>& names() const { return names_; }
    Place place_of(int index) const { return places_[size_t(index)]; }
    const std::vector<OIIO::ImageSpec>& parts() const { return parts_; }
    const OIIO::ImageSpec& spec_of(int index) const { return parts_[size_t(place_of(index).part)]; }
    /// OpenImageIO's name for it.
    const std::string& format() const { return format_; }
    const Blocks& blocks() const { return blocks_; }
    /// Throws if the file states one that cannot be used.
    ColourSpace colour_space(int index) const;
    /// The place, windows and sample type of a channel, before it is turned.
    Provenance provenance_of(int index) const;
    /// The EXIF orientation by which a channel's pixels are still to be turned.
    int turn_of(int index) const;

    /// For 1, 3 and 4 channels. They come upright, and integers run from 0 to 1. Channels that are -1 read as 1.
    template <int N>
    Raster<N> read(const std::array<int, size_t{N}>& indices);
    /// All channels of a part, pixel by pixel, as `type`. An unknown type leaves each channel its own.
    std::vector<std::byte> read_part(int part, OIIO::TypeDesc type);
    void read_deep(OIIO::DeepData& data);

private:
    /// `name` is that of the file; or, from memory, that of its format.
    void open(const std::string& name, bool from_memory);
    void open_bytes(Bytes file);
    void adopt(Decoded decoded, const char* format);
    void list_channels();
    /// Channels from `first` up to `end`.
    std::unique_ptr<float[]> read_samples(int part, int first, int end);
    void expect_read(bool read);

    /// Of the whole file, unless OpenImageIO is all that reads it.
    std::string bytes_;
    std::unique_ptr<OIIO::Filesystem::IOMemReader> memory_;
    /// Either this has the samples, or `decoded_` does.
    std::unique_ptr<OIIO::ImageInput> input_;
    Decoded decoded_;
    std::string format_;
    Blocks blocks_;
    std::vector<OIIO::ImageSpec> parts_;
    std::vector<std::string> names_;
    std::vector<Place> places_;
};

bool is_exr(Bytes bytes);

} // namespace phasor::io
