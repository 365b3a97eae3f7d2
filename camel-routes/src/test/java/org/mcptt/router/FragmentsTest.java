package org.mcptt.router;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.mcptt.api.body.McpttInfo;
import org.mcptt.api.procedure.RouteFragment;
import org.mcptt.api.routing.Origin;
import org.mcptt.api.routing.Router;
import org.mcptt.api.sip.Body;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.sip.SipUri;

/** The routes that bundles bring, beside the operator's. */
class FragmentsTest {
    @TempDir
    private Path folder;

    private CamelRouter router;

    /** Sends every MESSAGE for a service of its own name to an endpoint. */
    private record Fragment(String name, String target) implements RouteFragment {
        @Override
        public Set<String> methods() {
            return Set.of("MESSAGE");
        }

        @Override
        public String xml() {
            return "<routes><route id='%1$s'><from uri='direct:%1$s'/><filter><simple>${header.Service} == '%1$s'</simple><to uri='%2$s'/></filter></route></routes>"
                    .formatted(name, target);
        }
    }

    @BeforeEach
    void start() {
        router = new CamelRouter(folder, folder.resolve("copies"));
    }

    @AfterEach
    void stop() {
        router.stop();
    }

    private Router.Verdict classify(String service) {
        SipUri uri = SipUri.parse("sip:" + service + "@example.org");
        return router.classify(SipRequest.of("MESSAGE", uri).between(uri, uri), Origin.CORE, service);
    }

    private void write(String routes) throws IOException {
        Files.writeString(
                folder.resolve("own.xml"),
                "<routes><route><from uri='direct:initial-request'/><to uri='mcptt:reject?status=400&amp;text=own'/></route>"
                        + routes + "</routes>");
        router.reload();
    }

    @Test
    void aFileThatKnowsNothingOfAFragmentGetsItAndKeepsTheRest() throws IOException {
        write("");
        router.addFragment(new Fragment("news", "mcptt:news/post"));

        assertThat(classify("news")).isEqualTo(new Router.ToProcedure("news", "post"));
        assertThat(classify("participating")).isEqualTo(new Router.Reject(400, "own"));
    }

    @Test
    void theOperatorsRouteReplacesAFragments() throws IOException {
        router.addFragment(new Fragment("news", "mcptt:news/post"));
        write("<route><from uri='direct:news'/><to uri='mcptt:reject?status=403&amp;text=closed'/></route>");

        assertThat(classify("news")).isEqualTo(new Router.Reject(403, "closed"));
        assertThat(router.complaints()).isEmpty();
    }

    @Test
    void aBrokenFragmentIsLeftOutAndABrokenFileHoldsNoFragmentUp() throws IOException {
        write("");
        write("<route");
        router.addFragment(new Fragment("broken", "direct:nowhere"));
        router.addFragment(new Fragment("news", "mcptt:news/post"));

        assertThat(classify("news")).isEqualTo(new Router.ToProcedure("news", "post"));
        assertThat(classify("broken")).isEqualTo(new Router.Reject(400, "own"));
        assertThat(router.complaints()).hasSize(2).anyMatch(text -> text.endsWith("the fragment broken is left out"));
    }

    @Test
    void aFragmentStaysWhileItsBundleIsUpdated() {
        Fragment news = new Fragment("news", "mcptt:news/post");
        router.addFragment(news);
        router.removeFragment(news);
        router.reload();

        assertThat(classify("news")).isEqualTo(new Router.ToProcedure("news", "post"));
    }

    /** A fragment whose one route has these steps. */
    private void addFragment(String id, String steps) {
        router.addFragment(new RouteFragment() {
            @Override
            public String name() {
                return "odd";
            }

            @Override
            public Set<String> methods() {
                return Set.of("MESSAGE", "INVITE", "REFER");
            }

            @Override
            public String xml() {
                return "<routes><route id='" + id + "'><from uri='direct:odd'/>" + steps + "</route></routes>";
            }
        });
    }

    @ParameterizedTest
    @CsvSource({
        "MESSAGE, ALERT, true",
        "MESSAGE, ALERT, false",
        "MESSAGE, EMERGENCY, false",
        "INVITE, EMERGENCY, true",
        "INVITE, IMMINENT_PERIL, true"
    })
    void aFragmentThatTakesEverythingGetsNoEmergency(String method, McpttInfo.Field indication, boolean value)
            throws IOException {
        write("");
        addFragment("odd", "<to uri='mcptt:odd/all'/>");
        SipUri uri = SipUri.parse("sip:participating@example.org");
        SipRequest plain = SipRequest.of(method, uri).between(uri, uri);

        assertThat(router.classify(plain, Origin.CORE, "participating"))
                .isEqualTo(new Router.ToProcedure("odd", "all"));
        assertThat(router.classify(
                        plain.withBody(Body.of(McpttInfo.EMPTY.with(indication, value))), Origin.CORE, "participating"))
                .isEqualTo(new Router.Reject(400, "own"));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "<stop/>",
                "<removeHeaders pattern='*'/><setBody><constant>x</constant></setBody>",
                "<filter><simple>${header.Service} == 'mbms'</simple><convertHeaderTo name='Service' type='java.lang.Integer'/></filter>"
            })
    void aRequestThatAFragmentDoesNotTakeGoesOnAsItCame(String steps) {
        Router.Verdict usual = classify("mbms");
        addFragment("odd", steps);

        assertThat(classify("mbms"))
                .isEqualTo(usual)
                .isNotEqualTo(new Router.Reject(404, "no route takes this request"));
        assertThat(router.complaints()).hasSize(steps.contains("Integer") ? 1 : 0);
    }

    @ParameterizedTest
    @CsvSource({
        "odd, <delay><constant>700</constant></delay>, a fragment may not wait",
        "initial-request, <stop/>, another route has the ID"
    })
    void aFragmentIsBlamedForItsOwnFault(String id, String steps, String cause) {
        addFragment(id, steps);

        assertThat(router.complaints())
                .singleElement()
                .asString()
                .startsWith("the fragment odd.xml")
                .contains(cause);
    }
}
