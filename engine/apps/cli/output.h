// Writing a result, and telling the user what happened to their files.
#pragma once

#include "apps/host/processor.h"
#include "apps/parser/parser.h"
#include "files/formats/image_file.h"

#include <set>

namespace phasor::cli {

/// An image after the effect, with what is still to be done to it.
struct Result {
    io::Image image;
    io::Finish finish;
    io::Notes notes;
    /// Of a stereo EXR.
    std::vector<io::Image> other_views;
};

class Output {
public:
    void add_to(options::Command& command);
    const std::string& name() const { return name_; }
    /// Those of the input that the output can hold. The one view of a plain file has an empty name.
    std::vector<std::string> views_of(const io::Path& input) const;

    /// Takes phasor_dof or phasor_blur.
    template <typename Settings>
    Result render(host::Processor& processor, const io::Image& image, const Settings& settings) const {
        Result result{processor.apply(image, settings)};
        result.finish.keeps_location = keeps_location_;
        if (!no_dither_)
            result.finish.dithered = io::changed_pixels(image, result.image);
        return result;
    }

private:
    std::string name_;
    bool no_dither_ = false;
    bool keeps_location_ = false;
};

/// Returns the result's notes, and those of writing it.
io::Notes save(const io::Path& path, Result result);

/// Prints notes to standard error, but for those that it has printed of another file of a sequence.
class NotePrinter {
public:
    void print(const io::Notes& notes);

private:
    std::set<std::string> said_;
};

} // namespace phasor::cli
