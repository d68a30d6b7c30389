/* A graph searcher in plain C. It keeps a first-in, first-out queue of the nodes whose cost has
 * fallen, and drops those that cannot beat the best path so far. It is optimal, and needs no heap.
 */
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <vernier/abi.h>

typedef struct label {
  double cost;
  vernier_node parent;
  vernier_node next_in_queue;
  int is_queued;
} label;

static vernier_status correct_labels(label* labels, const vernier_context* context,
                                     const vernier_graph* graph, vernier_node start,
                                     vernier_node goal) {
  vernier_status status = VERNIER_OK;
  vernier_node last = start;
  size_t expansions = 0;
  labels[start] = (label){0, VERNIER_NO_NODE, VERNIER_NO_NODE, 1};
  for (vernier_node node = start; node != VERNIER_NO_NODE && status == VERNIER_OK;) {
    const vernier_edge* edges = NULL;
    const size_t count = graph->successors(graph->self, node, &edges);
    for (size_t i = 0; i < count; ++i) {
      label* reached = &labels[edges[i].to];
      const double cost = labels[node].cost + edges[i].cost;
      if (cost >= reached->cost * (1 - 1e-12) || cost + edges[i].estimate >= labels[goal].cost)
        continue;
      reached->cost = cost;
      reached->parent = node;
      if (reached->is_queued) continue;
      reached->is_queued = 1;
      reached->next_in_queue = VERNIER_NO_NODE;
      last = labels[last].next_in_queue = edges[i].to;
    }
    labels[node].is_queued = 0;
    node = labels[node].next_in_queue;
    if (++expansions % 1024 == 0) status = context->stop_reason(context->self);
  }
  context->count(context->self, "expansions", (double)expansions);
  return status == VERNIER_OK && isinf(labels[goal].cost) ? VERNIER_NO_PATH : status;
}

static vernier_status out_of_memory(const vernier_context* context) {
  context->explain(context->self, "out of memory");
  return VERNIER_PLUGIN_ERROR;
}

static vernier_status put_path(const label* labels, const vernier_context* context,
                               vernier_node goal, const vernier_node_sink* sink) {
  size_t count = 1;
  for (vernier_node node = goal; labels[node].parent != VERNIER_NO_NODE; node = labels[node].parent)
    ++count;
  vernier_node* nodes = malloc(count * sizeof *nodes);
  if (nodes == NULL) return out_of_memory(context);
  for (size_t i = count; i-- > 0; goal = labels[goal].parent) nodes[i] = goal;
  sink->put(sink->self, nodes, count); /* The sink copies them. */
  free(nodes);
  return VERNIER_OK;
}

static vernier_status search(void* self, const vernier_context* context, const vernier_graph* graph,
                             vernier_node start, vernier_node goal, const vernier_node_sink* sink) {
  (void)self;
  label* labels = calloc(graph->node_count, sizeof *labels);
  if (labels == NULL) return out_of_memory(context);
  for (vernier_node node = 0; node < graph->node_count; ++node) labels[node].cost = INFINITY;
  vernier_status status = correct_labels(labels, context, graph, start, goal);
  if (status == VERNIER_OK) status = put_path(labels, context, goal, sink);
  free(labels);
  return status;
}

static vernier_interface find(void* self, const char* id) {
  static const vernier_graph_searcher table = {sizeof table, search};
  return (vernier_interface){self, strcmp(id, VERNIER_GRAPH_SEARCHER_ID) == 0 ? &table : NULL};
}

/* This searcher has no state, so there is nothing to allocate or free. */
static vernier_status create(const vernier_setup* setup, vernier_object* instance) {
  (void)setup;
  *instance = (vernier_object){NULL, find};
  return VERNIER_OK;
}

static void destroy(void* self) { (void)self; }

VERNIER_EXPORT const vernier_library* vernier_entry(void) {
  static const char* const interfaces[] = {VERNIER_GRAPH_SEARCHER_ID, NULL};
  static const vernier_plugin plugin = {
      .size = sizeof plugin,
      .flags = VERNIER_CLAIMS_OPTIMAL,
      .kind = "searcher",
      .name = "label_correcting",
      .version = "1.0.0",
      .summary = "Label-correcting search with a plain queue",
      .interfaces = interfaces,
      .create = create,
      .destroy = destroy,
  };
  static const vernier_plugin* const plugins[] = {&plugin, NULL};
  static const vernier_library library = {sizeof library, VERNIER_ABI_MAJOR, VERNIER_ABI_MINOR,
                                          plugins};
  return &library;
}
