package org.mcptt.api.operations;

import org.osgi.annotation.versioning.ConsumerType;

/** Metrics that are more than single readings. Register it as a service. */
@ConsumerType
public interface MetricFamilies {
    /** In Prometheus's text format, version 0.0.4. */
    String text();
}
