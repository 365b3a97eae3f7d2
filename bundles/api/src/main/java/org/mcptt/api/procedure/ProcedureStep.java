package org.mcptt.api.procedure;

import org.mcptt.api.function.Step;
import org.osgi.annotation.versioning.ProviderType;

/** Collects what a procedure wants done. It is all done, in order, once the procedure has returned. */
@ProviderType
public interface ProcedureStep extends Step, ProcedureContext {}
