// Bakes a level with Recast as an engine would, and prints the navmesh as OBJ.
// Usage: bake LEVEL.obj INSET TILE_CELLS polygons|detail. With 0 cells to a tile, it bakes the level in one piece.

#include <recastnavigation/Recast.h>

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <fstream>
#include <sstream>
#include <string>
#include <vector>

namespace {

constexpr float cell_size = 0.15f;
constexpr float cell_height = 0.1f;
// In cells: a body 2 m tall that climbs steps of 0.4 m.
constexpr int body_height = 20;
constexpr int climb = 4;
constexpr int corners_per_polygon = 6;

struct Level {
    std::vector<float> vertices;
    std::vector<int> triangles;
};

Level read_level(const char* path) {
    Level level;
    std::ifstream file(path);
    for (std::string line, word; std::getline(file, line);) {
        std::istringstream words(line);
        if (!(words >> word)) continue;
        if (word == "v") {
            for (float number; words >> number;) level.vertices.push_back(number);
        } else if (word == "f") {
            std::vector<int> face;
            while (words >> word) face.push_back(std::stoi(word) - 1);
            for (size_t last = 2; last < face.size(); ++last) {
                level.triangles.insert(level.triangles.end(), {face[0], face[last - 1], face[last]});
            }
        }
    }
    return level;
}

void check(bool succeeded) {
    if (succeeded) return;
    std::fputs("Recast failed.\n", stderr);
    std::exit(1);
}

void print_vertex(float x, float y, float z) { std::printf("v %.4f %.4f %.4f\n", double(x), double(y), double(z)); }

// Of the vertices that were printed last.
void print_face(int corners) {
    static int printed = 0;
    std::printf("f");
    for (int corner = 0; corner < corners; ++corner) std::printf(" %d", ++printed);
    std::printf("\n");
}

void print_polygons(const rcPolyMesh& mesh) {
    for (int index = 0; index < mesh.npolys; ++index) {
        const unsigned short* polygon = mesh.polys + index * 2 * mesh.nvp;
        int count = 0;
        for (; count < mesh.nvp && polygon[count] != RC_MESH_NULL_IDX; ++count) {
            const unsigned short* cell = mesh.verts + 3 * polygon[count];
            print_vertex(mesh.bmin[0] + float(cell[0]) * mesh.cs, mesh.bmin[1] + float(cell[1]) * mesh.ch,
                         mesh.bmin[2] + float(cell[2]) * mesh.cs);
        }
        print_face(count);
    }
}

void print_detail(const rcPolyMeshDetail& detail) {
    for (int index = 0; index < detail.nmeshes; ++index) {
        const unsigned int* part = detail.meshes + 4 * index;
        for (unsigned int triangle = part[2]; triangle < part[2] + part[3]; ++triangle) {
            for (unsigned int corner = 0; corner < 3; ++corner) {
                const float* vertex = detail.verts + 3 * (part[0] + detail.tris[4 * triangle + corner]);
                print_vertex(vertex[0], vertex[1], vertex[2]);
            }
            print_face(3);
        }
    }
}

// The box includes a border of so many cells.
void bake(const Level& level, const float* low, const float* high, int inset, int border, bool wants_detail) {
    rcContext context(false);
    int width = 0, depth = 0;
    rcCalcGridSize(low, high, cell_size, &width, &depth);
    const int vertex_count = int(level.vertices.size() / 3), triangle_count = int(level.triangles.size() / 3);
    std::vector<unsigned char> areas(level.triangles.size() / 3);
    rcMarkWalkableTriangles(&context, 45, level.vertices.data(), vertex_count, level.triangles.data(), triangle_count,
                            areas.data());

    rcHeightfield* solid = rcAllocHeightfield();
    check(rcCreateHeightfield(&context, *solid, width, depth, low, high, cell_size, cell_height));
    check(rcRasterizeTriangles(&context, level.vertices.data(), vertex_count, level.triangles.data(), areas.data(),
                               triangle_count, *solid, climb));
    rcFilterLowHangingWalkableObstacles(&context, climb, *solid);
    rcFilterLedgeSpans(&context, body_height, climb, *solid);
    rcFilterWalkableLowHeightSpans(&context, body_height, *solid);

    rcCompactHeightfield* open = rcAllocCompactHeightfield();
    check(rcBuildCompactHeightfield(&context, body_height, climb, *solid, *open));
    check(rcErodeWalkableArea(&context, inset, *open));
    check(rcBuildDistanceField(&context, *open));
    check(rcBuildRegions(&context, *open, border, 64, 400));

    rcContourSet* contours = rcAllocContourSet();
    rcPolyMesh* mesh = rcAllocPolyMesh();
    rcPolyMeshDetail* detail = rcAllocPolyMeshDetail();
    check(rcBuildContours(&context, *open, 1.3f, 80, *contours));
    if (contours->nconts > 0) {
        check(rcBuildPolyMesh(&context, *contours, corners_per_polygon, *mesh));
        check(rcBuildPolyMeshDetail(&context, *mesh, *open, 6 * cell_size, 2 * cell_height, *detail));
        wants_detail ? print_detail(*detail) : print_polygons(*mesh);
    }
    rcFreePolyMeshDetail(detail);
    rcFreePolyMesh(mesh);
    rcFreeContourSet(contours);
    rcFreeCompactHeightfield(open);
    rcFreeHeightField(solid);
}

}  // namespace

int main(int count, char** arguments) {
    if (count != 5) return 2;
    const Level level = read_level(arguments[1]);
    const int inset = int(std::lround(std::stof(arguments[2]) / cell_size)), tile = std::stoi(arguments[3]);
    const bool wants_detail = std::string(arguments[4]) == "detail";
    float low[3], high[3];
    rcCalcBounds(level.vertices.data(), int(level.vertices.size() / 3), low, high);
    if (tile == 0) {
        bake(level, low, high, inset, 0, wants_detail);
        return 0;
    }
    const int border = inset + 3;
    const float side = float(tile) * cell_size, margin = float(border) * cell_size;
    for (float x = low[0]; x < high[0]; x += side) {
        for (float z = low[2]; z < high[2]; z += side) {
            const float from[3] = {x - margin, low[1], z - margin};
            const float to[3] = {x + side + margin, high[1], z + side + margin};
            bake(level, from, to, inset, border, wants_detail);
        }
    }
}
