#pragma once

#include <set>
#include <string>

#include "CoreMinimal.h"
#include "GameFramework/Actor.h"
#include "ThrongComponent.h"
#include "ThrongNative.h"
#include "ThrongPerson.h"
#include "ThrongReports.h"

// After ThrongNative.h, which includes the wrapper as third-party code.
#include "Logic/ThrongPointList.h"

class UThrongAgentComponent;
class UThrongSettingsComponent;

/** One run of the simulation: the native world, and what ties it to the level. */
class FThrongSession
{
public:
    FThrongSession(throng::World InWorld, const UThrongSettingsComponent& Settings);

    /** Waits for a step that is under way. */
    throng::World& World();
    void BeginStep(float DeltaTime);
    void Step(float DeltaTime);

    FThrongAgentHandle ToHandle(throng::AgentId Agent) const;
    /** The number that stands for a kind of attractor, or for a function. */
    uint32 NumberOf(FName Name);
    /** The name that has a number, or none. */
    FName NameOf(uint32 Number) const;

    /** The component behind a native id, or null. */
    UThrongComponent* FindOwner(EThrongStage Stage, uint64 Id) const;
    UThrongAgentComponent* FindAgent(uint64 Id) const;
    TMap<uint64, TWeakObjectPtr<UThrongComponent>>& OwnersOf(EThrongStage Stage);
    /** What a saved game calls a component. Empty for one that it leaves alone. */
    static std::string KeyOf(const UThrongComponent& Component);
    /** After the world was restored. Points of interest stay those of the level. */
    void ForgetIds();

    /** The id of a component that another one names. It enters the simulation now if it has not yet. */
    throng::Result<uint64> Resolve(UThrongComponent* Component, const AActor* Actor, const TCHAR* Property,
                                   const TCHAR* ComponentName);

    throng::Result<throng::Goal> ToGoal(const FThrongGoal& Goal);
    /** Null for no actor. */
    throng::Result<throng::GroupId> ToGroup(const AActor* Actor);
    throng::Character ToCharacter(const FThrongCharacter& Character);
    /** Without the goal and the group, which name other components. */
    throng::AgentDef ToLoneDef(const FThrongPerson& Person);
    /** Towards where an actor is now, or the default without one. */
    throng::Orientation ToOrientation(const AActor* Focus) const;
    throng::Result<throng::AgentDef> ToDef(const FThrongPerson& Person);

    /** For the kinds of thing that keep their id when they change. `ViewOf` is, say, `&throng::World::region`. */
    template <class IdType, class ViewType, class DefType>
    FString AddOrSet(uint64& Id, ViewType (throng::World::*ViewOf)(IdType), const DefType& Def)
    {
        if (Id != 0)
        {
            const throng::Result<> Changed = (World().*ViewOf)(IdType(Id)).set(Def);
            // The library removes some things by itself, such as an attractor whose carrier has gone.
            if (Changed.code() != throng::ErrorCode::stale_id || (World().*ViewOf)(IdType(Id)).def())
            {
                return ProblemOf(Changed);
            }
        }
        const throng::Result<IdType> Added = World().add(Def);
        Id = Added->bits();
        return ProblemOf(Added);
    }

    /** For what may be gone already. */
    template <class IdType>
    void Remove(uint64 Id)
    {
        static_cast<void>(World().remove(IdType(Id)));
    }

    /** Empty on success. */
    static FString ProblemOf(const throng::Result<>& Result);
    static throng::AgentSettings ToSettings(const FThrongAgentSettings& Settings);
    /** An actor's location, or the bottom of its root if that is a capsule. */
    static FVector FeetOf(const AActor& Actor);

    /** Null for no actor, and for one that has been destroyed. */
    template <class ComponentType>
    static ComponentType* ComponentOf(const AActor* Actor)
    {
        return IsValid(Actor) ? Actor->FindComponentByClass<ComponentType>() : nullptr;
    }

    /** A restored world brings its own. */
    ThrongUnits::TFrame<FVector> Frame;
    const int32 Run;
    const bool bAvoidPlayers;
    const bool bOverlapStep;
    /** The settings that it was made from. */
    const TWeakObjectPtr<const UThrongComponent> MadeFrom;

    /** The component whose Apply is running. */
    UThrongComponent* Applying = nullptr;
    /** Why a step failed. The world is of no more use then. */
    FString StepProblem;
    ThrongLogic::FPointList PointsOfInterest;
    TMap<FName, uint32> Numbers;
    /** The keys of the level's agents that have left. A save lists them, so that they leave a fresh level too. */
    std::set<std::string> Departed;

    // Kept from frame to frame for their room.
    throng::Agents Agents;
    throng::Walkers Walkers;
    std::vector<throng::Event> Events;
    std::vector<throng::Line> Lines;

private:
    throng::World NativeWorld;
    bool bIsStepping = false;
    TMap<uint64, TWeakObjectPtr<UThrongComponent>> Owners[static_cast<int32>(EThrongStage::Count)];
};
