package org.mcptt.participating.signin;

import java.util.Set;
import org.mcptt.api.procedure.RouteFragment;
import org.osgi.service.component.annotations.Component;

/**
 * Routes a subscription to service settings. As a fragment, it also serves a route file that does not know of these.
 */
@Component
public final class SettingsRoute implements RouteFragment {
    @Override
    public String name() {
        return "subscribe-for-service-settings";
    }

    @Override
    public Set<String> methods() {
        return Set.of("SUBSCRIBE");
    }

    @Override
    public String xml() {
        return """
                <routes xmlns="http://camel.apache.org/schema/xml-io">
                  <route id="subscribe-for-service-settings">
                    <from uri="direct:subscribe-for-service-settings"/>
                    <filter>
                      <simple>${header.Event} == 'poc-settings' &amp;&amp; ${header.Service} regex '(participating)?'</simple>
                      <to uri="mcptt:participating/settings-subscribe"/>
                    </filter>
                  </route>
                </routes>
                """;
    }
}
