// Gathers a block's light into as few clusters as look the same: quads, or squares of 4, 8 or 16 pixels. One test
// decides at every size. So a small lamp is one disc, two glints are two, and the cost of a large shape does not grow
// with the square of the radius. An invocation has a cell.
#ifndef PHASOR_CLUSTERS_GLSL
#define PHASOR_CLUSTERS_GLSL
#include "../data/lights.glsl"

// Sums over pixels. All but the energy are weighted by brightness, and places count from the block's first pixel.
struct Cluster {
    vec3 energy;
    float weight;
    vec3 products; // xx, yy and xy.
    float brightnesses;
    vec2 places;
    vec2 radii; // And their squares.
};

const Cluster NO_CLUSTER = Cluster(vec3(0), 0, vec3(0), 0, vec2(0), vec2(0));

Cluster add(Cluster sum, Cluster cluster, float share) {
    return Cluster(sum.energy + cluster.energy * share, sum.weight + cluster.weight * share,
                   sum.products + cluster.products * share, sum.brightnesses + cluster.brightnesses * share,
                   sum.places + cluster.places * share, sum.radii + cluster.radii * share);
}

vec3 products_of(vec2 place) {
    return place.xyx * place.xyy;
}

Cluster cluster_of(vec3 energy, vec2 place, float radius) {
    float weight = min(brightness(energy), 1e15);
    return Cluster(energy, weight, weight * products_of(place), weight * weight, weight * place,
                   weight * radius * vec2(1, radius));
}

Light light_of(Cluster cluster) {
    vec2 centre = cluster.places / cluster.weight;
    vec3 covariance = cluster.products / cluster.weight - products_of(centre);
    return Light(cluster.energy, cluster.radii.x / cluster.weight, centre, vec3(max(covariance.xy, 0), covariance.z),
                 vec2(0), 0);
}

// As shared memory holds a quad's, which has one radius.
struct PackedCluster {
    float red, green, blue;
    uint centre, words[2];
};

PackedCluster pack_cluster(Cluster cluster) {
    Light light = light_of(cluster);
    if (cluster.weight == 0)
        return PackedCluster(0, 0, 0, 0, uint[2](0, 0));
    float concentration = cluster.brightnesses / cluster.weight / cluster.weight;
    return PackedCluster(
        light.energy.r, light.energy.g, light.energy.b, packUnorm2x16((light.centre + OVERHANG) / (2 * BLOCK)),
        uint[2](packHalf2x16(light.covariance.xy),
                (packSnorm4x8(vec4(light.covariance.z * inversesqrt(light.covariance.x * light.covariance.y + 1e-9),
                                   concentration, 0, 0)) &
                 0xffffu) |
                    uint(int(round(clamp(light.radius / RADIUS_STEP, -0x7fff, 0x7fff))) << 16)));
}

Cluster unpack_cluster(PackedCluster stored) {
    vec2 variances = unpackHalf2x16(stored.words[0]), shape = unpackSnorm4x8(stored.words[1]).xy;
    Cluster cluster =
        cluster_of(vec3(stored.red, stored.green, stored.blue), unpackUnorm2x16(stored.centre) * (2 * BLOCK) - OVERHANG,
                   float(int(stored.words[1]) >> 16) * RADIUS_STEP);
    cluster.products += cluster.weight * vec3(variances, shape.x * sqrt(variances.x * variances.y));
    cluster.brightnesses *= shape.y;
    return cluster;
}

// A light is drawn as if it were an even box with its covariance. That holds if it is small beside its disc, has one
// radius, and nearly fills the box.
// On the outline of a shape, the rims of large ones would show as scallops.
bool is_one_light(Cluster cluster, bool is_on_outline) {
    Light light = light_of(cluster);
    vec3 box = 12 * light.covariance + vec3(1, 1, 0); // A row of n pixels has a variance of (n² - 1) / 12.
    float longest = sqrt((box.x + box.y) / 2 + length(vec2((box.x - box.y) / 2, box.z)));
    float filled =
        cluster.weight * (cluster.weight / cluster.brightnesses) * inversesqrt(max(box.x * box.y - square(box.z), 1));
    return (is_on_outline ? max(LEAST_DISC_ON_OUTLINE * (longest - 1), FINEST_DISC) : LEAST_DISC * longest) <=
               abs(light.radius) * min(u.aperture_scale.x, u.aperture_scale.y) &&
           cluster.radii.y / cluster.weight - square(light.radius) <= square(RADIUS_SCATTER * light.radius + 0.1) &&
           (1 - filled) * longest <= WIDEST_GAP;
}

// What a cell has, or a square of cells.
struct Node {
    Cluster whole;
    int rank;
    bool is_on_outline;
    int side; // In cells. Zero if even its own cell's quads stay apart.
};

shared Cluster node_clusters[GROUP][GROUP];
shared int node_words[GROUP][GROUP];

// Every invocation of the work group calls this. All the cells of a square come to the same answer.
Node grow_node(Node node, bool block_is_lit) {
    const int LARGEST_SIDE = 4;
    ivec2 local = ivec2(gl_LocalInvocationID.xy);
    [[dont_unroll]] for (int side = 1; side < LARGEST_SIDE; side *= 2) {
        if (block_is_lit)
            node_clusters[local.y][local.x] = node.whole,
            node_words[local.y][local.x] = (node.rank << 4) | (int(node.is_on_outline) << 3) | node.side;
        barrier();
        if (block_is_lit) {
            Node parent = Node(NO_CLUSTER, 0, false, side);
            [[unroll]] for (int i = 0; i < 4; ++i) {
                ivec2 child = (local & -(2 * side)) + side * corner(i);
                int word = node_words[child.y][child.x];
                Node own = Node(node_clusters[child.y][child.x], word >> 4, (word & 8) != 0, word & 7);
                parent = Node(add(parent.whole, own.whole, 1), max(parent.rank, own.rank),
                              parent.is_on_outline || own.is_on_outline, min(parent.side, own.side));
            }
            if (parent.side == side && (parent.whole.weight == 0 || is_one_light(parent.whole, parent.is_on_outline)))
                node = Node(parent.whole, parent.rank, parent.is_on_outline, 2 * side);
        }
        barrier();
    }
    return node;
}

#endif
