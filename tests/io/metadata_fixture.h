// Copying image files through Phasor's reader and writer.
#pragma once

#include "files/formats/image_file.h"
#include "support/raw_files.h"
#include "support/shell.h"

namespace phasor::test {

class Metadata : public InScratchFolder {
protected:
    static io::Notes copy(const std::string& from, const std::string& to, const io::Finish& finish = {}) {
        return io::write_image(to, io::read_image(from), finish);
    }
};

} // namespace phasor::test
