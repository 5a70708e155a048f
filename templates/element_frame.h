${rows.h}

${indicator.h}

${faces.h}

${subcells.h}

${bores.h}

${elements}

${update.h}

${laws.h}

${friction.h}

#if TRACERS
${tracers.h}
#endif

${finish.h}

${stage}

${survey.h}

#define STEPPING_METHODS                                                                           \
  .workspace_bytes = sizeof(workspace) + 2 * sizeof(row_notes),                                    \
  .workspace_bytes_per_row = sizeof(row_notes), .stage = run_stage, .note = NOTE_ROW,              \
  .survey = survey
