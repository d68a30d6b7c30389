/* Offered by a checker that lets an object be lifted off a surface, or set down on one. Since
 * ABI 1.1.
 *
 * A contact is excused only near a state that the host has named, and only as deep as it is there.
 */
#pragma once

#include <vernier/abi/checker.h>

#define VERNIER_RESTING_CONTACTS_ID "vernier.resting_contacts/1"

/* For the host alone, while nothing else runs. */
typedef struct vernier_resting_contacts {
  uint32_t size;
  /* Excuses the slight contacts of what the robot carries in this state, and at a start also those
   * between links and an object that they have released. It may leave the state blocked. It writes
   * whether any contact is excused now, in this state or another. */
  vernier_status (*excuse)(void* self, const vernier_context* context, vernier_states state,
                           int32_t is_start, int32_t* has_any);
  /* Forgets them all. An update of the checker does so too. */
  void (*forget)(void* self);
} vernier_resting_contacts;
