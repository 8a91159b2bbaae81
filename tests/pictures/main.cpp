// Draws the manual's pictures that come from the library, into the folder that it is given.
#include "apps/host/processor.h"
#include "core/effect/ladder.h"
#include "files/formats/image_file.h"
#include "support/images.h"

#include <iostream>
#include <sstream>

namespace phasor::test {
namespace {

class Illustrator {
public:
    explicit Illustrator(io::Path folder) : folder_(std::move(folder)) {}

    void draw_stages(const Scene& scene) {
        save("stage-frame.jpg", scene.shot.colour);
        constexpr std::array names{"result", "radius", "layers", "tiles", "lights", "foreground", "fill", "background"};
        for (size_t view = 0; view < names.size(); ++view) {
            const bool is_false_colour = view != PHASOR_DEBUG_NONE && view <= PHASOR_DEBUG_TILES;
            save(std::string("stage-") + names[view] + ".jpg", render(scene, phasor_debug_view(view)),
                 is_false_colour ? io::ToneMap::clip : io::ToneMap::filmic);
        }
    }

    /// A row for each of four scenes: its frame, Phasor's picture and the truth.
    void draw_close_ups() {
        constexpr int width = 160, height = 90, zoom = 2;
        constexpr std::array<std::pair<const char*, io::Window>, 4> crops{{{"night", {150, 90, width, height}},
                                                                           {"fence", {400, 225, width, height}},
                                                                           {"windows", {400, 190, width, height}},
                                                                           {"branches", {400, 200, width, height}}}};
        io::Image sheet(3 * (zoom * width + gap) - gap, int(crops.size()) * (zoom * height + gap) - gap, 1);
        int top = 0;
        for (const auto& [name, crop] : crops) {
            const Scene scene = load_scene(name);
            int left = 0;
            for (const io::Image& image : {scene.shot.colour, render(scene), scene.truth}) {
                paste(sheet, left, top, image, crop, zoom);
                left += zoom * width + gap;
            }
            top += zoom * height + gap;
        }
        save("close-ups.png", sheet);
    }

    /// The street's candles, from the demo's screenshot in the folder.
    void draw_cut_discs() const {
        constexpr io::Window part{300, 330, 280, 200};
        constexpr int zoom = 2;
        io::Image close_up(zoom * part.width, zoom * part.height);
        paste(close_up, 0, 0, io::read_image(folder_ / "after.jpg"), part, zoom);
        save("cut-discs.jpg", close_up, io::ToneMap::clip);
    }

    /// A panel for each amount from -1 to 1. The upper lights lie behind the focus, and the lower ones in front.
    void draw_spherical() {
        constexpr int width = 170, height = 200;
        constexpr std::array amounts{-1.0f, -0.5f, 0.0f, 0.5f, 1.0f};
        const io::Image lights = paint(width, height, [](int x, int y) {
            return x == 58 && y % 100 == 46    ? Rgba{1900, 1300, 600, 1}
                   : x == 114 && y % 100 == 54 ? Rgba{500, 1000, 1700, 1}
                                               : grey(0.01f);
        });
        io::Image strip(int(amounts.size()) * (width + gap) - gap, height, 1);
        for (size_t i = 0; i < amounts.size(); ++i) {
            Dof dof;
            dof.mode = PHASOR_MODE_RADIUS_IMAGE;
            dof.spherical = amounts[i];
            for (const int top : {0, height / 2}) {
                const io::Plane side(width, height, top == 0 ? 36 : -36);
                paste(strip, int(i) * (width + gap), top, render({lights, side}, dof), {0, top, width, height / 2}, 1);
            }
        }
        save("spherical.jpg", strip);
    }

    /// Lights all over a frame, with no swirl, half and all of it.
    void draw_swirl() {
        constexpr int width = 432, height = 288, apart = 48;
        const io::Image lights = paint(width, height, [](int x, int y) {
            const bool is_light = x % apart == apart / 2 && y % apart == apart / 2;
            return !is_light ? grey(0.01f) : (x + y) / apart % 2 == 0 ? Rgba{450, 300, 130, 1} : Rgba{130, 280, 420, 1};
        });
        io::Image strip(3 * (width + gap) - gap, height, 1);
        for (int i = 0; i < 3; ++i) {
            Dof dof;
            dof.mode = PHASOR_MODE_RADIUS_IMAGE;
            dof.swirl = float(i) / 2;
            paste(strip, i * (width + gap), 0, render({lights, io::Plane(width, height, 16)}, dof),
                  {0, 0, width, height}, 1);
        }
        save("swirl.jpg", strip);
    }

    /// Each layer of medium quality is a tent over the radii that have a share in it.
    void draw_ladder() const {
        const effect::Ladder ladder = effect::ladder_for(PHASOR_QUALITY_MEDIUM);
        constexpr int top = 60, bottom = 150;
        constexpr float smallest = 1.5f, largest = 64;
        constexpr std::array colours{"#777", "#d95f02", "#1b9e77", "#7570b3", "#1f78b4"};
        const auto across = [](float radius) { return int(20 + 150 * std::log2(radius / smallest)); };
        std::ostringstream svg;
        const auto label = [&](int x, int y, const char* colour, const auto& text) {
            svg << "<text x='" << x << "' y='" << y << "' fill='" << colour << "'>" << text << "</text>\n";
        };
        const auto tent = [&](float from, float peak_from, float peak_to, float to, const char* colour) {
            svg << "<polygon fill-opacity='.2' fill='" << colour << "' stroke='" << colour << "' points='"
                << across(from) << ',' << bottom << ' ' << across(peak_from) << ',' << top << ' ' << across(peak_to)
                << ',' << top << ' ' << across(to) << ',' << bottom << "'/>\n";
        };
        svg.precision(3);
        svg << "<svg xmlns='http://www.w3.org/2000/svg' width='900' height='205' font-family='sans-serif' "
               "font-size='13' text-anchor='middle'>\n<rect width='900' height='205' fill='white'/>\n";
        tent(smallest, smallest, ladder.fade_from, ladder.first_radius, colours[0]);
        label(across(2), top - 30, colours[0], "focus layer");
        label(across(2), top - 12, colours[0], "full size");
        for (int layer = 1; ladder.radius_of(layer) <= largest; ++layer) {
            const int level = ladder.level_of(layer);
            const char* colour = colours.at(size_t(level));
            const float radius = ladder.radius_of(layer);
            tent(layer == 1 ? ladder.fade_from : ladder.radius_of(layer - 1), radius, radius,
                 ladder.radius_of(layer + 1), colour);
            label(across(radius), bottom + 18, "black", radius);
            if (layer == ladder.first_layer(level) + 1) {
                label(across(radius), top - 30, colour, "level " + std::to_string(level));
                label(across(radius), top - 12, colour, "1/" + std::to_string(1 << level) + " size");
            }
        }
        label(450, bottom + 44, "black", "radius of the blur, in pixels");
        io::write_file(folder_ / "ladder.svg", svg.str() + "</svg>\n");
    }

private:
    static constexpr int gap = 6;

    io::Image render(const Scene& scene, phasor_debug_view view = PHASOR_DEBUG_NONE) {
        Dof dof = lens_of(scene);
        dof.debug_view = view;
        return render(scene.shot, dof);
    }

    io::Image render(const io::Shot& shot, const Dof& dof) {
        processor_.resize({uint32_t(shot.colour.width), uint32_t(shot.colour.height)});
        processor_.load(shot.depth);
        return processor_.apply(shot.colour, dof);
    }

    static void paste(io::Image& to, int left, int top, const io::Image& from, const io::Window& part, int zoom) {
        for (int y = 0; y < zoom * part.height; ++y)
            for (int x = 0; x < zoom * part.width; ++x)
                std::copy_n(from.at(part.x + x / zoom, part.y + y / zoom), 3, to.at(left + x, top + y));
    }

    void save(const std::string& name, const io::Image& image, io::ToneMap tone_map = io::ToneMap::filmic) const {
        io::Image plain(image.width, image.height);
        plain.values = image.values;
        plain.has_alpha = false;
        io::write_image(folder_ / name, plain, {.tone_map = tone_map});
    }

    io::Path folder_;
    host::Device device_;
    host::Processor processor_{device_, {1, 1}, PHASOR_FEATURE_DOF, PHASOR_QUALITY_MEDIUM};
};

} // namespace
} // namespace phasor::test

int main(int argc, char** argv) try {
    if (argc != 2)
        throw std::runtime_error("name the folder for the pictures");
    phasor::test::Illustrator illustrator(argv[1]);
    illustrator.draw_stages(phasor::test::load_scene("night"));
    illustrator.draw_close_ups();
    illustrator.draw_cut_discs();
    illustrator.draw_spherical();
    illustrator.draw_swirl();
    illustrator.draw_ladder();
} catch (const std::exception& error) {
    std::cerr << "phasor-pictures: " << error.what() << '\n';
    return 1;
}
