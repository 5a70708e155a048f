${cells/ground.h}

${laws.h}

${cells/strips.h}

${cells/inspection.h}

${cells/half_step.h}

${cells/crossings.h}

${cells/sides.h}

${cells/whole_step.h}

${cells/step.h}
