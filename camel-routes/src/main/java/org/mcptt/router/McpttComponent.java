package org.mcptt.router;

import static java.util.Objects.requireNonNullElse;

import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.camel.Consumer;
import org.apache.camel.Endpoint;
import org.apache.camel.Exchange;
import org.apache.camel.Processor;
import org.apache.camel.Producer;
import org.apache.camel.support.DefaultComponent;
import org.apache.camel.support.DefaultEndpoint;
import org.apache.camel.support.DefaultProducer;
import org.mcptt.api.routing.RequestClass;
import org.mcptt.api.routing.Router;
import org.mcptt.toolkit.config.Config;
import org.mcptt.toolkit.files.NearMiss;

/** The endpoints at which a route ends: {@code mcptt:<function>/<procedure>} and {@code mcptt:reject}. */
final class McpttComponent extends DefaultComponent {
    static final String VERDICT = "McpttVerdict";
    private static final Pattern OF_A_PROCEDURE = Pattern.compile("([a-z][a-z0-9-]*)/([a-z0-9-]+)");

    @Override
    protected Endpoint createEndpoint(String uri, String path, Map<String, Object> parameters) {
        Router.Verdict verdict = path.equals("reject") ? rejection(parameters) : acceptance(path);
        return new DefaultEndpoint(uri, this) {
            @Override
            public Producer createProducer() {
                return new DefaultProducer(this) {
                    @Override
                    public void process(Exchange exchange) {
                        exchange.setProperty(VERDICT, verdict);
                        exchange.setRouteStop(true);
                    }
                };
            }

            @Override
            public Consumer createConsumer(Processor processor) {
                throw new IllegalArgumentException("a route cannot start from " + uri);
            }
        };
    }

    private static Router.Verdict rejection(Map<String, Object> parameters) {
        int status = Config.within(String.valueOf(requireNonNullElse(parameters.remove("status"), "403")), 400, 699);
        return new Router.Reject(
                status, String.valueOf(requireNonNullElse(parameters.remove("text"), "refused by a route")));
    }

    /**
     * Whether a procedure is installed is known only when a request arrives, so only a misspelling of a function's name
     * is refused here.
     */
    private static Router.Verdict acceptance(String path) {
        List<String> functions = RequestClass.ofFunctions().stream()
                .map(kind -> kind.path().substring(0, kind.path().indexOf('/')))
                .distinct()
                .toList();
        Matcher named = OF_A_PROCEDURE.matcher(path);
        if (named.matches() && NearMiss.of(named.group(1), functions).isEmpty()) {
            return new Router.ToProcedure(named.group(1), named.group(2));
        }
        return RequestClass.ofFunctions().stream()
                .filter(kind -> kind.path().equals(path))
                .findFirst()
                .map(Router.Accept::new)
                .orElseThrow(() -> new IllegalArgumentException(
                        "there is no endpoint mcptt:" + path + "; there are mcptt:reject and "
                                + RequestClass.ofFunctions().stream()
                                        .map(kind -> "mcptt:" + kind.path())
                                        .collect(Collectors.joining(", "))));
    }
}
