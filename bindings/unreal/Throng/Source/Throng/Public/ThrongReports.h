// What the simulation tells you about agents.

#pragma once

#include "CoreMinimal.h"
#include "GameFramework/Actor.h"
#include "ThrongComponent.h"
#include "ThrongReports.generated.h"

/** What an agent is doing, or why it is not moving. */
UENUM(BlueprintType)
enum class EThrongAgentState : uint8
{
    /** It has no goal, or waits for a place at an attractor. */
    Idle,
    Moving,
    /** It is at its goal, or as near as the crowd there allows. */
    Arrived,
    /** It is staying at an attractor, or seeing to a need. */
    Visiting,
    /** No ground leads to its goal, and it has gone as near as it can. */
    Partial,
    /** Others have kept it from making headway for some seconds. It keeps trying. */
    Blocked,
    /** Every way to its goal is too narrow or shut. It waits for that to change. */
    Unreachable,
    /** It was put off the ground, and is walking back. */
    OffMesh,
    OnLink,
    Paused,
};

/** The sort of thing that an agent is doing, for an animation blueprint. */
UENUM(BlueprintType)
enum class EThrongActivity : uint8
{
    Standing,
    Walking,
    /** It stands in a line, or shuffles forward in it. */
    Queueing,
    /** It sits, and neither visits nor sees to a need. */
    Sitting,
    Visiting,
    MeetingNeed,
    WaitingForGroup,
};

UENUM(BlueprintType)
enum class EThrongEventKind : uint8
{
    /** A spawner made it. */
    Spawned,
    Arrived,
    /** It left on arrival. Its handle is stale from now on. */
    Left,
    /** The subject is the attractor. */
    VisitStarted,
    VisitEnded,
    /** It stopped short of a goal that no ground leads to. */
    Partial,
    Blocked,
    /** It stopped short of a goal whose every way is too narrow or shut. */
    Unreachable,
    /** The subject is the link, or none for one from the NavMesh. */
    LinkStarted,
    LinkEnded,
    /** The subject is the region. */
    NeedStarted,
    NeedEnded,
};

/** Names an agent, with or without an actor, until it is removed or the simulation restarts. */
USTRUCT(BlueprintType)
struct THRONG_API FThrongAgentHandle
{
    GENERATED_BODY()

    /** The native id. 0 names nobody. */
    UPROPERTY(VisibleAnywhere, BlueprintReadOnly, Category = "Throng")
    int64 Id = 0;

    /** Which run of the simulation it is from, since each run uses the same ids. */
    UPROPERTY()
    int32 Run = 0;
};

/** One agent as it is now. */
USTRUCT(BlueprintType)
struct THRONG_API FThrongAgentInfo
{
    GENERATED_BODY()

    UPROPERTY(VisibleAnywhere, BlueprintReadOnly, Category = "Throng")
    EThrongAgentState State = EThrongAgentState::Idle;

    UPROPERTY(VisibleAnywhere, BlueprintReadOnly, Category = "Throng")
    EThrongActivity Activity = EThrongActivity::Standing;

    /** The kind of attractor that it is visiting, or the need that it is meeting. */
    UPROPERTY(VisibleAnywhere, BlueprintReadOnly, Category = "Throng")
    FName ActivitySubject;

    /** It is on a seat, whatever it does there. */
    UPROPERTY(VisibleAnywhere, BlueprintReadOnly, Category = "Throng")
    bool bSeated = false;

    /** Of its feet. */
    UPROPERTY(VisibleAnywhere, BlueprintReadOnly, Category = "Throng")
    FVector Location = FVector::ZeroVector;

    UPROPERTY(VisibleAnywhere, BlueprintReadOnly, Category = "Throng")
    FRotator Rotation = FRotator::ZeroRotator;

    /** In cm/s. Agents sidestep, so blend animations by this in the frame of the rotation. */
    UPROPERTY(VisibleAnywhere, BlueprintReadOnly, Category = "Throng")
    FVector Velocity = FVector::ZeroVector;

    /** Along its route, in cm. */
    UPROPERTY(VisibleAnywhere, BlueprintReadOnly, Category = "Throng")
    float RemainingDistance = 0.0f;

    /** Where it will step off the link that it is on. */
    UPROPERTY(VisibleAnywhere, BlueprintReadOnly, Category = "Throng")
    FVector LinkExit = FVector::ZeroVector;

    /** The attractor that it is bound for or visiting. */
    UPROPERTY(VisibleAnywhere, BlueprintReadOnly, Category = "Throng")
    TObjectPtr<UThrongComponent> Attractor = nullptr;

    /** None for an agent that is drawn as an instance. */
    UPROPERTY(VisibleAnywhere, BlueprintReadOnly, Category = "Throng")
    TObjectPtr<AActor> Actor = nullptr;
};

/** Something that happened to an agent. */
USTRUCT(BlueprintType)
struct THRONG_API FThrongEvent
{
    GENERATED_BODY()

    UPROPERTY(VisibleAnywhere, BlueprintReadOnly, Category = "Throng")
    EThrongEventKind Kind = EThrongEventKind::Spawned;

    UPROPERTY(VisibleAnywhere, BlueprintReadOnly, Category = "Throng")
    FThrongAgentHandle Agent;

    /** None for an agent that is drawn as an instance. */
    UPROPERTY(VisibleAnywhere, BlueprintReadOnly, Category = "Throng")
    TObjectPtr<AActor> Actor = nullptr;

    /** Where the agent was. */
    UPROPERTY(VisibleAnywhere, BlueprintReadOnly, Category = "Throng")
    FVector Location = FVector::ZeroVector;

    /** The spawner, attractor, link or region involved, if any. */
    UPROPERTY(VisibleAnywhere, BlueprintReadOnly, Category = "Throng")
    TObjectPtr<UThrongComponent> Subject = nullptr;
};

DECLARE_DYNAMIC_MULTICAST_DELEGATE_OneParam(FThrongEventSignature, const FThrongEvent&, Event);
