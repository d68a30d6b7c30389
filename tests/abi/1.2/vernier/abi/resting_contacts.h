/* A checker offers this interface to let the robot lift an object off a surface, or set it down on
 * a surface. Since ABI 1.1.
 *
 * The checker excuses (allows) a contact only near a state that the host has named, and only to the
 * depth that the contact has in that state. */
#pragma once

#include <vernier/abi/checker.h>

#define VERNIER_RESTING_CONTACTS_ID "vernier.resting_contacts/1"

/* [host-only] */
typedef struct vernier_resting_contacts {
  uint32_t size;
  /* Excuses the slight contacts that carried objects have in `state`. At a start, it also excuses
   * contacts between links and an object that they have released. The state may still be blocked
   * afterwards. `has_any` is set to whether any contact is now excused, in any state. */
  vernier_status (*excuse)(void* self, const vernier_context* context, vernier_states state,
                           int32_t is_start, int32_t* has_any);
  /* Forgets all excused contacts. The checker's `update` forgets them too. */
  void (*forget)(void* self);
  /* For `robot.escape`: excuses a vehicle's slight overlap with the obstacles that it touches at
   * its start, so that it can drive away. `has_any` is as above. Since ABI 1.2. */
  vernier_status (*excuse_overlap)(void* self, const vernier_context* context, vernier_states start,
                                   int32_t* has_any);
  /* Lets a vehicle's padding, but not its body, overlap the obstacles near that start, or with 0
   * ends this. It does nothing unless `excuse_overlap` has been called since `forget`. A planner
   * may call it too, when the vehicle has no other way back onto its path. Since ABI 1.2.
   * [thread-safe] */
  void (*excuse_padding)(void* self, int32_t is_excused);
} vernier_resting_contacts;
