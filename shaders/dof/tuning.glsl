// The numbers that were found by trial. After "Off:" is what turning a rule off costs at medium quality, in dB on the
// scenes of docs/quality.md, or in the flicker that it describes, or else the test that then fails.
#ifndef PHASOR_TUNING_GLSL
#define PHASOR_TUNING_GLSL

// ---- Separating surfaces ----

// Radii are of one surface while they differ by less than this share, or this many pixels.
const float SURFACE_WIDTH = 0.08, NARROWEST_SURFACE = 1;
// A silhouette matters from this radius, this difference in pixels and this difference as a share. Beside a lamp, and
// in a cell whose colours range by GLARING_CELL times the darkest, a third of the difference does. Off: 0.1 dB on
// windows.
const float LEAST_BLUR = 3, LEAST_DIFFERENCE = 2, LEAST_RATIO = 0.2, GLARING_CELL = 8;
// A cell whose colours range by less is left alone, with a sharp surface near and without. Off: 0.01 ms.
const float PLAIN_CELL = 0.08, PLAIN_BLURRED_CELL = 1;
// What a pixel beside a step, and the next one, count in their surface's colour. Off: posts flickers by 2.0.
const float IMPUREST = 1.0 / 8192, IMPURE = 1.0 / 128;
// The credit of that next one as a witness, and of a gap between nearer things. Off: small lamps flicker by a half
// more.
const float IMPURE_CREDIT = 0.85, GAP_CREDIT = 0.6;
// How much a surface's own texture counts against the contrast of a silhouette. Off: 0.1 dB on branches.
const float TEXTURE_WEIGHT = 10;
// It counts for more where a sharp outline would grow, since that leaves crumbs.
const float SHARPENING_TEXTURE_WEIGHT = 40;
// Likewise a colour that is no mix of the two surfaces'. Off: 0.2 dB on fence.
const float MISFIT_WEIGHT = 30;
// A foreground's pixel gives up no smaller share to a sharp ground. Off: 0.1 dB on branches.
const float LEAST_SLIVER = 0.2;
// A pixel on a ramp in depth is a mix if its colour misses one by under the root of this share. Off: sparks in clutter.
const float RAMP_MISFIT = 0.02;
// A pixel glares from this many times as bright as the rest of its surface. Off: small lamps flicker by three quarters
// more.
const float GLARE = 1.5;
// A witness vouches for this many times its own brightness. Off: the last sliver of a lamp leaves a spark.
const float BRIGHTEST_EDGE = 2;
// What the votes of a surface with no witness count, and what having no dark pixel adds. Off: posts flickers by 1.0.
const float UNVOUCHED_VOTE = 0.5, ALL_LIT_VOTE = 8;
// A window is a dither from this many steps of 128, which is evened out if colours differ by less than this share. Off:
// a chequer of 20 codes.
const float DITHERED_FROM = 44, DITHERED = 60, EVEN_DITHER = 0.1;

// ---- Lights ----

// A pixel leaves the layers as it goes from this many times as bright as its surroundings to twice as many. With more,
// a light's edges stay behind as a glow. Off: a lamp under half of white stays in the layers, with a soft rim.
const float STANDS_OUT = 4;
// The farthest things round it count for more, by this many doublings for each layer. Off: 0.4 dB on hedge and
// branches.
const float FAR_BIAS = 2;
// A layer's outline is about a texel too wide. So a pixel also leaves from this many times the harmonic mean round it,
// with a rank that stays under the most striking small lights'. Off: 9 dB on windows.
const float GLARES = 8, HIGHEST_GLARE_RANK = 12;
// A disc that adds less than this share to its ground has no outline to see. It fades in over this many ranks.
const float FAINTEST_CONTRAST = 1.0 / 256, FADING_RANKS = 2;
// A part joins its quad's light while their radii are within this share, and half a pixel.
const float RADIUS_TOLERANCE = 0.1;
// One light's radius is at least this many times its width: where its shape fills FILLED_INSIDE of its surroundings,
// and elsewhere. Off: scallops of 17 codes on a bright horizon.
const float LEAST_DISC = 2, LEAST_DISC_ON_OUTLINE = 4, FILLED_INSIDE = 0.85;
// Its radii scatter by at most this share, and it has gaps of at most this many pixels. Off: 0.03 dB on glitter.
const float RADIUS_SCATTER = 0.015, WIDEST_GAP = 1.5;
// Under this radius, a light is drawn pixel by pixel. Off: outlines jump by 29 codes in a focus pull.
const float FINEST_DISC = 9;
// A light goes on behind an edge by GROWTH times the root of the share that it fills, less the offset, in pixels. Off:
// 2.7 dB on windows, and 0.6 on night.
const float GROWTH = 11, GROWTH_OFFSET = 1.6, MOST_GROWTH = 6;
// The width of a one-pixel light's rim, in pixels. Under 1 the outline is jagged, and its energy follows the grid.
const float RIM = 1.2;

// ---- What hides a light ----

// Nothing within this many layers in front of a light hides it, or a slope would hide its own. Off: a light loses
// energy in a focus pull.
const float OWN_DEPTH = 0.8;
// A surface hides a light gradually, by this variance in layers, and then wholly, by this excess. Without that, the
// bound on a stack's share never reaches 1, and an uncut disc would shine through.
const float LEAST_VARIANCE = 0.1, LEAK = 0.03;
// A surface within this share of a light's radius, and a pixel more, is the light's own.
const float OWN_SURFACE = 0.12;
// Probes lie this many pixels apart, which finds a wire, since each reads a quad. On a long ray they spread out. Off:
// 3.2 dB on windows, and 0.7 on night.
const float PROBE_GAP = 2.5;
const int MOST_PROBES = 8;
// Radii within this share of one that a probe has found cut too, through a tent that reaches this many pixels.
const float SAME_SURFACE = 0.15, CUT_FILTER = 1.5;
// In a tile with more discs than this, each is cut for a whole quad at once. Off: 0.35 ms on windows.
const int CROWDED_TILE = 40;

// ---- What a foreground hides ----

// Rays go this many of the occluder's radii, and some pixels more. That is farther than the lens sees, so that both
// ends of a surface that passes behind it at a slant are found. Off: 7 dB on fence, branches and posts.
const float FILL_RANGE = 2.5, EXTRA_FILL_RANGE = 16;
// A ray stops at a surface that covers this share of a texel, and partly goes on past one that covers less.
const float ENOUGH_OF_A_TEXEL = 0.33;
// What agreeing ends add to a pair's weight, and the difference at which they add half of that. Off: 0.2 dB on
// branches.
const float AGREEMENT = 6, AGREEMENT_WIDTH = 0.07;
// A surface's weight halves this many times for each layer behind the focus. Off: 0.2 dB on branches.
const float NEAREST_FIRST = 0.3;
// The fill is blurred by this share of the distance searched. Neighbouring rays are 0.8 apart. Off: rays of 12 codes.
const float FILL_SMOOTHING = 0.9;
// Times white. A flame goes on behind a foreground, and a spark, which would draw a streak there, does not.
const float BRIGHTEST_VEIL = 16;
// What a corner of a texel gains in the weight of its sheet by lying next to the foreground.
const float NEXT_TO_FOREGROUND = 16;
// Behind a foreground, the focus layer is not made up to less of the lens than this. Off: hard marks beside a
// foreground, and posts flickers by 0.67.
const float LEAST_VISIBLE_HIDDEN = 0.45;
// From these opacities of the focus layer, a plane is fitted across a thin gap. Off: a fence's imprint grows by a
// fifth.
const float LEAST_KNOWN = 0.35, KNOWN = 0.45;
// Its weights fall with this power of the distance. It stays level where it knows little, and within a factor of 2.
const float FIT_FALLOFF = 6, STIFFNESS = 0.01, WIDEST_SWING = 2;
// A foreground that leaves less than about this share of the lens takes most of that too. Off: near leaves on a bright
// sky are 2 codes worse.
const float SKIRT = 0.005;

// ---- Budgets. docs/performance.md has the ceiling that they give. ----

// Separating fades out as this share of the cells is listed. One near a dash counts this many times more.
const float CLUTTER_FROM = 0.17, CLUTTER_TO = 0.3;
const int DASH_COST = 1;
// Meanwhile lights must be up to this many times as bright, and count as many times in their budget.
const float DEARER_IN_CLUTTER = 4;
// What finding and listing a light costs, in entries of the tiles' lists.
const int LIGHT_OVERHEAD = 4;
// Cutting fades out as its cost for each tile goes through this range. A ray costs one for so many pixels, up to four.
const float CUTS_FADE_FROM = 20, CUTS_FADE_TO = 28, CUT_UNIT = 16, MOST_CUT_UNITS = 4;

#endif
