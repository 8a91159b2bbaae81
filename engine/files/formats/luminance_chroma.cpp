#include "files/formats/luminance_chroma.h"

#include "base/image/image.h"

#include <OpenEXR/ImfChannelList.h>
#include <OpenEXR/ImfFrameBuffer.h>
#include <OpenEXR/ImfHeader.h>
#include <OpenEXR/ImfInputFile.h>
#include <OpenEXR/ImfMultiPartInputFile.h>
#include <OpenEXR/ImfOutputFile.h>
#include <OpenEXR/ImfRgbaFile.h>
#include <OpenEXR/ImfStdIO.h>

#include <list>

namespace phasor::io {

std::string convert_luminance_chroma(const Path& path) {
    const std::string name = path.string();
    Imf::Header header = Imf::MultiPartInputFile(name.c_str(), 0, false).header(0);
    if (!header.channels().findChannel("RY") || !header.channels().findChannel("Y"))
        return {};
    const Imath::Box2i window = header.dataWindow();
    const int64_t width = int64_t{window.max.x} - window.min.x + 1;
    const int64_t height = int64_t{window.max.y} - window.min.y + 1;
    uint64_t pixel_bytes = 0;
    for (auto channel = header.channels().begin(); channel != header.channels().end(); ++channel)
        pixel_bytes += channel.channel().type == Imf::HALF ? 2 : 4;
    require_credible(uint64_t(width), uint64_t(height), pixel_bytes, std::filesystem::file_size(path));

    std::vector<Imf::Rgba> colour(size_t(width * height));
    Imf::RgbaInputFile colour_file(name.c_str());
    colour_file.setFrameBuffer(Imf::ComputeBasePointer(colour.data(), window), 1, size_t(width));
    colour_file.readPixels(window.min.y, window.max.y);

    Imf::ChannelList channels;
    Imf::FrameBuffer slices;
    std::list<std::vector<uint32_t>> others;
    for (auto other = header.channels().begin(); other != header.channels().end(); ++other) {
        const Imf::Channel& channel = other.channel();
        if (const std::string_view kind = other.name();
            kind == "Y" || kind == "RY" || kind == "BY" || channel.xSampling != 1 || channel.ySampling != 1)
            continue;
        channels.insert(other.name(), channel);
        slices.insert(other.name(), Imf::Slice::Make(channel.type, others.emplace_back(colour.size()).data(), window));
    }
    if (!others.empty()) {
        Imf::InputFile file(name.c_str());
        file.setFrameBuffer(slices);
        file.readPixels(window.min.y, window.max.y);
    }
    for (const auto& [primary, first] : {std::pair{"R", &colour[0].r}, {"G", &colour[0].g}, {"B", &colour[0].b}}) {
        channels.insert(primary, Imf::Channel(Imf::HALF));
        slices.insert(primary, Imf::Slice::Make(Imf::HALF, first, window, sizeof(Imf::Rgba)));
    }
    header.channels() = channels;
    header.compression() = Imf::ZIP_COMPRESSION;
    header.erase("chunkCount");
    Imf::StdOSStream bytes;
    {
        Imf::OutputFile converted(bytes, header);
        converted.setFrameBuffer(slices);
        converted.writePixels(int(height));
    }
    return bytes.str();
}

} // namespace phasor::io
