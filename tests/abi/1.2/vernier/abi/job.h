/* A job planner chooses how each step of a job ends, so that the job takes least time. Since ABI
 * 1.2.
 *
 * The host does the work of each step. The job planner asks it for legs, each of which is one way
 * to do one step, and then picks a leg for each step. The host checks every leg, and checks the
 * chosen legs again when it joins them. */
#pragma once

#include <vernier/abi/motion.h>

#define VERNIER_JOB_PLANNER_ID "vernier.job_planner/1"
#define VERNIER_JOB_ID "vernier.job/1"

/* These say what decides the state in which a step ends. */
enum {
  VERNIER_STEP_FREE = 0, /* The job planner may choose any state that meets a goal. */
  VERNIER_STEP_LED = 1,  /* The step's motion leads from its start to its end, as a line does. */
  VERNIER_STEP_STILL = 2 /* The robot stays where it is. */
};

/* A step, the state that it starts in, and the scene that it is planned in.
 *
 * What a step attaches or detaches depends on where the robot is then, so a job has a tree of
 * scenes. The host numbers them. Scene 0 is the scene before the first step. */
typedef struct vernier_step_start {
  size_t step;
  size_t scene;
  vernier_states state;
} vernier_step_start;

/* All of this is valid only during the call that it is passed to. */
typedef struct vernier_step_view {
  uint32_t size;
  const vernier_motion_request* request; /* Its host does not plan: use the job's `plan`. */
  vernier_object robot;
  const vernier_motion_limits* limits;
  double time_limit; /* In seconds. The step's failed legs use it up. */
} vernier_step_view;

typedef struct vernier_leg_request {
  uint32_t size;
  vernier_step_start start;
  size_t goal;        /* This is an index into the step's goals, or SIZE_MAX for any of them. */
  vernier_states end; /* A free step may be given a state that meets that goal. Else count is 0. */
  double time_limit;  /* The time limit of this leg in seconds, which may be infinite. */
} vernier_leg_request;

typedef struct vernier_leg_sink {
  uint32_t size;
  void* self;
  /* Takes a leg's number, its path after the stages, and the cost of that path on its map. */
  void (*leg)(void* self, size_t number, const vernier_path* path, double cost);
  /* Takes the reason why there is no leg, such as VERNIER_NO_PATH or VERNIER_INVALID_START. */
  void (*failure)(void* self, vernier_status reason);
} vernier_leg_sink;

/* The host lends this. Any status but VERNIER_OK ends the job, and must be passed on.
 * [calling-thread] */
typedef struct vernier_job {
  uint32_t size;
  size_t (*step_count)(void* self);
  int32_t (*step_kind)(void* self, size_t step);
  /* Takes a start whose scene is that of the step before. Writes the scene after the step's own
   * changes. States that make the same changes get the same scene. */
  vernier_status (*scene_after)(void* self, const vernier_context* context,
                                const vernier_step_start* start, size_t* scene);
  /* Calls `look` once, with the step's goals, limits and checker. It must not call the job. */
  vernier_status (*inspect)(void* self, const vernier_context* context,
                            const vernier_step_start* start, void* looker,
                            vernier_status (*look)(void* looker, const vernier_step_view* view));
  vernier_status (*plan)(void* self, const vernier_context* context,
                         const vernier_leg_request* request, const vernier_leg_sink* sink);
} vernier_job;

typedef struct vernier_job_planner {
  uint32_t size;
  /* `job` offers vernier.job/1. Writes the number of a leg for each step. Each leg must start where
   * the one before it ends, up to whole turns of the joints that wrap. If there are no such legs it
   * returns VERNIER_NO_PATH, and the last leg that failed gives the job its step and its cause. */
  vernier_status (*plan)(void* self, const vernier_context* context, vernier_object job,
                         vernier_states start, size_t* legs, size_t step_count);
} vernier_job_planner;
