#include "ThrongGround.h"

#include "Engine/World.h"
#include "Misc/EngineVersionComparison.h"
#include "NavMesh/RecastNavMesh.h"
#include "NavigationSystem.h"
#include "ThrongModule.h"
#include "ThrongSession.h"
#include "ThrongSettingsComponent.h"

namespace ThrongLevelGround
{
static throng::Result<throng::World> MakeWorldOn(const throng::Result<throng::Ground>& Ground,
                                                 const UThrongSettingsComponent& Settings)
{
    if (!Ground)
    {
        return Ground.error();
    }
    throng::WorldDef Def;
    Def.seed = static_cast<uint32>(Settings.Seed);
    Def.threads = static_cast<uint32>(Settings.Threads);
    Def.step_rate = static_cast<uint32>(Settings.StepRate);
    throng::Result<throng::World> World = throng::World::create(*Ground, Def);
    throng::BehaviorSettings Behavior;
    Behavior.literal_influence = Settings.bLiteralInfluence;
    Behavior.literal_preference = Settings.bLiteralPreference;
    // Flags cannot be out of range, and a world that was not made says why itself.
    static_cast<void>(World->set_behavior(Behavior));
    return World;
}

#if WITH_RECAST
/** The null area is a hole or a link that is switched off, and the low one has no headroom. */
static bool IsWalkable(int32 Area)
{
    return Area != RECAST_NULL_AREA && Area != RECAST_LOW_AREA;
}

static void AddLinks(throng::World& World, const FRecastDebugGeometry& Geometry, const FVector& Lift)
{
    const ThrongUnits::TFrame<FVector> Frame = ThrongFrameOf(World);
    for (const FRecastDebugGeometry::FOffMeshLink& Link : Geometry.OffMeshLinks)
    {
        if (IsWalkable(Link.AreaID) && Link.ValidEnds == FRecastDebugGeometry::OMLE_Both)
        {
            throng::LinkDef Def{Frame.ToPoint(Link.Left + Lift), Frame.ToPoint(Link.Right + Lift)};
            Def.two_way = Link.Direction != 0;
            if (const throng::Result<throng::LinkId> Added = World.add(Def); !Added)
            {
                FThrongModule::Warn(FString::Printf(TEXT("The NavMesh link at %s"), *Link.Left.ToString()),
                                    FThrongSession::ProblemOf(Added));
            }
        }
    }
}

static throng::Result<throng::World> MakeWorldOn(const ARecastNavMesh& NavMesh,
                                                 const UThrongSettingsComponent& Settings)
{
    // Unlike the polygons, this geometry has the detail mesh, which follows slopes and stairs. Shipping builds have it.
    FRecastDebugGeometry Geometry;
#if UE_VERSION_OLDER_THAN(5, 5, 0)
    NavMesh.GetDebugGeometryForTile(Geometry, INDEX_NONE);
#else
    NavMesh.GetDebugGeometryForTile(Geometry, FNavTileRef());
#endif

    std::vector<std::uint32_t> Indices;
    const auto AddTriangles = [&Indices](const TArray<int32>& Corners)
    {
        for (const int32 Corner : Corners)
        {
            Indices.push_back(static_cast<std::uint32_t>(Corner));
        }
    };
    for (int32 Area = 0; Area < RECAST_MAX_AREAS; Area++)
    {
        if (IsWalkable(Area))
        {
            AddTriangles(Geometry.AreaIndices[Area]);
        }
    }
    // Tiles that have just been built are listed apart, without their areas.
    AddTriangles(Geometry.BuiltMeshIndices);
    if (Indices.empty())
    {
        return throng::Error{throng::ErrorCode::not_found,
                             "the NavMesh is empty. Put a Nav Mesh Bounds Volume round the floor, and build paths."};
    }

    const FVector Lift(0.0, 0.0, Settings.HeightOffset);
    std::vector<throng::DVec3> Vertices;
    for (const FVector& Vertex : Geometry.MeshVerts)
    {
        Vertices.push_back(ThrongUnits::ToLevel(Vertex + Lift));
    }
    throng::GroundDef Def;
    Def.inset = ThrongUnits::ToMeters(NavMesh.AgentRadius);
    Def.weld_distance = ThrongUnits::ToMeters(Settings.WeldDistance);
    Def.step_height = ThrongUnits::ToMeters(Settings.StepHeight);
    throng::Result<throng::World> World = MakeWorldOn(throng::Ground::from_triangles(Vertices, Indices, Def), Settings);
    if (World && Settings.bUseNavLinks)
    {
        AddLinks(*World, Geometry, Lift);
    }
    return World;
}
#endif

throng::Result<throng::World> MakeWorld([[maybe_unused]] UWorld& Level, const UThrongSettingsComponent& Settings)
{
    if (Settings.Ground == EThrongGroundSource::Flat)
    {
        throng::GroundPolygon Floor;
        for (const FVector& Corner : Settings.GetOutline())
        {
            Floor.outline.push_back(ThrongUnits::ToLevel(Corner));
        }
        return MakeWorldOn(throng::Ground::from_polygons({&Floor, 1}), Settings);
    }
#if WITH_RECAST
    if (UNavigationSystemV1* Navigation = FNavigationSystem::GetCurrent<UNavigationSystemV1>(&Level))
    {
        if (Navigation->IsNavigationBuildInProgress())
        {
            return throng::Error{throng::ErrorCode::busy, "the NavMesh is still being built. Wait for On Started."};
        }
        const AActor* Chosen = Settings.NavMesh;
        const AActor* Data = Chosen ? Chosen : Navigation->GetDefaultNavDataInstance(FNavigationSystem::DontCreate);
        if (const ARecastNavMesh* NavMesh = Cast<ARecastNavMesh>(Data))
        {
            return MakeWorldOn(*NavMesh, Settings);
        }
        if (Chosen)
        {
            return throng::Error{throng::ErrorCode::invalid_argument, "Nav Mesh must be a RecastNavMesh, or None."};
        }
    }
#endif
    return throng::Error{throng::ErrorCode::not_found,
                         "the level has no RecastNavMesh. Add a Nav Mesh Bounds Volume, or a Throng Settings actor "
                         "with flat ground. A network client also needs Allow Client Side Navigation."};
}
}  // namespace ThrongLevelGround
