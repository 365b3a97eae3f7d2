package org.mcptt.console;

/** Ends a request with a status and a cause. */
final class HttpProblem extends RuntimeException {
    private static final long serialVersionUID = 1L;

    final int status;

    HttpProblem(int status, String cause) {
        super(cause, null, false, false);
        this.status = status;
    }
}
