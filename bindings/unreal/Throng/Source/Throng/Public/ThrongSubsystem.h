#pragma once

#include "CoreMinimal.h"
#include "Subsystems/WorldSubsystem.h"
#include "Templates/SubclassOf.h"
#include "ThrongPerson.h"
#include "ThrongReports.h"
#include "ThrongTimings.h"
#include "ThrongSubsystem.generated.h"

class FThrongSession;
class UThrongRendererComponent;

namespace throng
{
class World;
}

namespace ThrongLogic
{
struct FSavedGame;
}

DECLARE_DYNAMIC_MULTICAST_DELEGATE(FThrongStartedSignature);

/**
 * Owns a level's simulation, and steps it once a frame after physics. It starts when the level has a Throng component
 * or you first need it, and the ground is ready. Calls that are refused log why, and return false or nothing.
 */
UCLASS()
class THRONG_API UThrongSubsystem : public UTickableWorldSubsystem
{
    GENERATED_BODY()

public:
    /** The simulation has started or restarted, and the level's components are in it. */
    UPROPERTY(BlueprintAssignable, Category = "Throng")
    FThrongStartedSignature OnStarted;

    /** Everything that happens to any agent, with or without an actor. */
    UPROPERTY(BlueprintAssignable, Category = "Throng")
    FThrongEventSignature OnAgentEvent;

    UFUNCTION(BlueprintPure, Category = "Throng")
    bool IsRunning() const;

    /**
     * Reads the ground again in the next frame, as after a level has streamed in. Actors of yours carry on from where
     * they are. Other agents are removed with the actors made for them, and spawners start afresh.
     */
    UFUNCTION(BlueprintCallable, Category = "Throng")
    void Restart();

    /** The whole simulation, for a Save Game to hold. It is refused while a Throng Background is baking. */
    UFUNCTION(BlueprintCallable, Category = "Throng")
    bool SaveSimulation(TArray<uint8>& Bytes);

    /**
     * Goes back or forward to a save, of this run or an earlier one. Components find their things by their actors'
     * names. Bytes that are cut short, damaged or too new change nothing. Exact says whether the crowd goes on just as
     * it did, which it does only if the very same simulation code saved it.
     */
    UFUNCTION(BlueprintCallable, Category = "Throng")
    bool RestoreSimulation(const TArray<uint8>& Bytes, bool& bExact);

    /** Seconds since it started, as deadlines and start times count them. */
    UFUNCTION(BlueprintPure, Category = "Throng")
    double GetSimulationTime() const;

    UFUNCTION(BlueprintPure, Category = "Throng")
    int32 GetAgentCount() const;

    /** How often a stalled agent has needed the last resort. A count that keeps rising marks a place that is too tight. */
    UFUNCTION(BlueprintPure, Category = "Throng")
    int64 GetRecoveryCount() const;

    /** What the last inner step cost, by phase. All is zero before the first. */
    UFUNCTION(BlueprintPure, Category = "Throng")
    FThrongTimings GetTimings() const;

    /** An agent without an actor, on the ground within 200 cm of the location. */
    UFUNCTION(BlueprintCallable, Category = "Throng|Agents")
    FThrongAgentHandle SpawnAgent(FVector Location, const FThrongPerson& Person);

    /** An agent with an actor is removed by destroying that, or its Throng Agent. */
    UFUNCTION(BlueprintCallable, Category = "Throng|Agents")
    bool RemoveAgent(FThrongAgentHandle Agent);

    /** For an agent without an actor, a goal actor that is neither a region nor an agent is where it stands now. */
    UFUNCTION(BlueprintCallable, Category = "Throng|Agents")
    bool SetAgentGoal(FThrongAgentHandle Agent, const FThrongGoal& Goal);

    /** Adds a velocity, up to 5,000 cm/s, that dies away. */
    UFUNCTION(BlueprintCallable, Category = "Throng|Agents")
    bool KnockBackAgent(FThrongAgentHandle Agent, FVector Velocity);

    /** Turns an agent where it stands or sits, until it next sets out. */
    UFUNCTION(BlueprintCallable, Category = "Throng|Agents")
    bool TurnAgentTowards(FThrongAgentHandle Agent, FVector Location);

    /** Ends an agent's crossing of a link that waits for this call. */
    UFUNCTION(BlueprintCallable, Category = "Throng|Agents")
    bool FinishAgentLink(FThrongAgentHandle Agent);

    /** False, and silent, if the agent is gone. */
    UFUNCTION(BlueprintCallable, Category = "Throng|Agents")
    bool GetAgentInfo(FThrongAgentHandle Agent, FThrongAgentInfo& Info);

    /** Turns an instance into an actor, as when the player comes near. It gets a Throng Agent if it has none. */
    UFUNCTION(BlueprintCallable, Category = "Throng|Agents")
    AActor* SpawnActorForAgent(FThrongAgentHandle Agent, TSubclassOf<AActor> ActorClass);

    /** Those whose feet are within a sphere whose radius is in cm. */
    UFUNCTION(BlueprintCallable, Category = "Throng|Queries")
    TArray<FThrongAgentHandle> FindAgentsNear(FVector Location, float Radius);

    UFUNCTION(BlueprintCallable, Category = "Throng|Queries")
    bool FindNearestGround(FVector Location, FVector& Nearest);

    /** The shortest way for a body whose radius is in cm. False if it ends short of the goal. */
    UFUNCTION(BlueprintCallable, Category = "Throng|Queries")
    bool FindPath(FVector From, FVector To, float Radius, TArray<FVector>& Points);

    /** For all that has no node: see ThrongNative.h. Null until the ground is ready. Ask again in each frame. */
    throng::World* GetNativeWorld();

    virtual void Deinitialize() override;
    virtual void Tick(float DeltaTime) override;
    virtual TStatId GetStatId() const override;

protected:
    virtual bool DoesSupportWorldType(const EWorldType::Type WorldType) const override;

private:
    friend class UThrongComponent;
    friend class UThrongRendererComponent;

    void AddComponent(UThrongComponent& Component);
    void RemoveComponent(UThrongComponent& Component);
    /** It copes with components that come and go meanwhile, since moving an actor can run any Blueprint. */
    void ForEachComponent(TFunctionRef<void(UThrongComponent&)> Visit);

    bool TryToStart();
    void Stop();
    /** Starts the simulation if it can, and else says why the call cannot be served. */
    bool NeedSession(const TCHAR* Call);
    bool NeedAgent(const TCHAR* Call, const FThrongAgentHandle& Agent);
    void Submit(float DeltaTime);
    void Present(float DeltaTime);
    void GivePlayersBodies();
    void SendEvents();
    AActor* GiveActor(uint64 AgentId, UClass* ActorClass, const FThrongPerson* Person);
    /** If its category has one, and it has none. Returns its spawner, or null. */
    UThrongComponent* GiveSpawnersActor(uint64 AgentId);
    void TieComponents(const ThrongLogic::FSavedGame& Game);
    void GiveActorsBack();

    TSharedPtr<FThrongSession> Session;
    TArray<TWeakObjectPtr<UThrongComponent>> Components;
    TArray<TWeakObjectPtr<UThrongComponent>> Visited;
    TArray<TWeakObjectPtr<UThrongRendererComponent>> Renderers;

    /** Why it has not started. */
    FString StartProblem;
    float SecondsWithoutGround = 0.0f;
    bool bIsWanted = false;
    bool bHasGivenUp = false;
    bool bWantsRestart = false;
    bool bHasAnnouncedStart = false;
    bool bHasNewComponents = false;
    bool bIsRestored = false;

    /** An actor that is being made for an agent. Its component takes the agent over before it begins play. */
    struct FAdoption
    {
        const AActor* Actor = nullptr;
        uint64 AgentId = 0;
        const FThrongPerson* Person = nullptr;
    };
    FAdoption Adoption;
};
