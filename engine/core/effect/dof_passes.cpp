#include "core/effect/dof_passes.h"

#include "core/effect/exact_layers.h"
#include "core/effect/layout.h"

namespace phasor::effect {
namespace {

using namespace gpu;

/// Only a frame with a sheet has one to bind.
constexpr decltype(Pass::swaps) without_sheet{{{SHEET_COLOUR, COLOUR}, {SHEET_DEPTH, COLOUR}}};

/// An invocation for each square of `side` pixels, `depth` times over.
Groups squares(const Course& course, int side, int depth = 1) {
    return over(divide_up(course.size, uint32_t(side)), depth);
}

void add_convolve(PassList& frame, const Course& course, const char* shader, int list, bool has_sheet) {
    frame.add({.shader = shader,
               .groups = listed(JOBS, list + WIDE_GUIDE),
               .variant = {.reach = course.guide_reach, .has_sheet = has_sheet},
               .writes = unordered,
               .constants = push(WIDE_GUIDE)});
    frame.add({shader, listed(JOBS, list), {.reach = course.reach, .has_sheet = has_sheet}, unordered});
}

void add_compose(PassList& frame, const Course& course, int list) {
    const bool is_lit = list >= TILE_LIT;
    const int tiles = list % TILE_LIT;
    Pass pass{"compose",
              listed(TILE_LISTS, list),
              {.tiles = tiles, .is_lit = is_lit, .style = is_lit ? course.style : 0},
              unordered};
    if (tiles != TILE_SHEET)
        pass.swaps = without_sheet;
    frame.add(pass);
}

/// Replaces each course by one for each of the values.
template <typename T>
void vary(std::vector<Course>& courses, T Course::*member, const std::vector<T>& values) {
    std::vector<Course> varied;
    for (Course course : courses)
        for (const T value : values) {
            course.*member = value;
            varied.push_back(course);
        }
    courses = std::move(varied);
}

} // namespace

// The passes of each paragraph wait for one barrier, and may overlap.
PassList dof_passes(const Course& course) {
    const bool has_sheet = course.has_sheet;
    const Pass revisit{"revisit", listed(REVISITS), {.level = course.fill_level}, unordered};
    const Swap backdrop{CELLS, course.fill_level == FINE_LEVEL ? SURFACES : CELLS};
    Pass fill_holes{"fill_holes", listed(JOBS, LIST_FILL), {.has_sheet = has_sheet}, unordered, {backdrop}};
    if (!has_sheet)
        fill_holes.swaps = {backdrop, without_sheet[0], without_sheet[1]};
    const Pass smooth_fill{"smooth_fill", listed(JOBS, LIST_SMOOTH_FILL), {}, unordered};
    const auto schedule = [&](int levels) { return Pass{"schedule", squares(course, BLOCK, levels), {}, unordered}; };

    PassList frame;
    if (course.autofocuses)
        frame.add({"autofocus", {{1, 1, 1}}});

    frame.add({"prepare", squares(course, CELL), {.level = course.fill_level}, unordered});
    if (has_sheet)
        frame.add({"prepare_sheet", squares(course, CELL), {}, unordered});

    if (course.separates)
        frame.add({"separate", listed(EDGES)});
    if (course.end == Course::radii)
        frame.add({"debug_view", squares(course, 1)});
    if (course.end == Course::exact_layers)
        frame.passes.insert(frame.passes.end(), {revisit, schedule(1), fill_holes, smooth_fill});
    if (course.end == Course::radii || course.end == Course::exact_layers)
        return frame;
    frame.add({"pyramid", squares(course, (1 << PYRAMID_TOP) / GROUP)});

    frame.add({"find_lights", squares(course, CELL), {}, unordered, without_sheet});
    if (has_sheet)
        frame.add({"find_lights", squares(course, CELL), {.has_sheet = true}, unordered});
    frame.add(schedule(MAX_LEVEL + 1));

    frame.add(revisit);
    if (has_sheet)
        frame.add({"reduce_sheet", squares(course, CELL), {}, unordered});

    frame.add({"list_tiles", squares(course, TILE / 2)});
    frame.add(fill_holes);
    frame.add({"split", listed(JOBS, LIST_SPLIT_QUADS), {.level = FINE_LEVEL, .has_sheet = has_sheet}, unordered});
    frame.add({"split", listed(JOBS, LIST_SPLIT_CELLS), {.level = CELL_LEVEL, .has_sheet = has_sheet}, unordered});

    add_convolve(frame, course, "convolve_coarse", LIST_CONVOLVE_COARSE, false);

    frame.add({"merge", listed(JOBS, LIST_MERGE), {}, unordered});
    frame.add(smooth_fill);
    add_convolve(frame, course, "convolve_fine", LIST_CONVOLVE_FINE, has_sheet);

    if (course.end == Course::one_stage)
        frame.add({"stage_view", squares(course, 1)});
    else
        for (const int list : tile_kinds(has_sheet))
            add_compose(frame, course, list);
    return frame;
}

std::vector<Course> every_course(const phasor_setup& setup) {
    std::vector<Course> courses;
    for (int quality = PHASOR_QUALITY_LOW; quality <= setup.max_quality; ++quality) {
        const Ladder ladder = ladder_for(phasor_quality(quality));
        for (const int reach : compiled_reaches)
            if (reach <= ladder.reach)
                courses.push_back({.fill_level = ladder.fill_level, .reach = reach, .guide_reach = ladder.reach});
    }
    if (has_feature(setup, PHASOR_FEATURE_SHEET))
        vary(courses, &Course::has_sheet, {false, true});
    vary(courses, &Course::end, {Course::picture, Course::radii, Course::one_stage});
    std::vector<int> styles{STYLE_CLEAN, STYLE_PROFILE};
    if (has_feature(setup, PHASOR_FEATURE_APERTURE))
        styles.insert(styles.end(), {STYLE_SHAPED, STYLE_SHAPED_PROFILE, STYLE_PICTURE});
    vary(courses, &Course::style, styles);
    if (has_feature(setup, PHASOR_FEATURE_EXACT))
        courses.push_back({.end = Course::exact_layers, .fill_level = ExactLayers::ladder_for_fill().fill_level});
    vary(courses, &Course::autofocuses, {false, true});
    vary(courses, &Course::separates, {false, true});
    return courses;
}

} // namespace phasor::effect
