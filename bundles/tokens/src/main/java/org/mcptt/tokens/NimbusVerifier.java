package org.mcptt.tokens;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.jwk.JWKSet;
import com.nimbusds.jose.jwk.source.ImmutableJWKSet;
import com.nimbusds.jose.proc.BadJOSEException;
import com.nimbusds.jose.proc.BadJWSException;
import com.nimbusds.jose.proc.JWSVerificationKeySelector;
import com.nimbusds.jose.proc.SecurityContext;
import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.jwt.SignedJWT;
import com.nimbusds.jwt.proc.DefaultJWTProcessor;
import java.text.ParseException;
import java.time.Instant;
import java.util.Date;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.mcptt.api.directory.Lookup;
import org.mcptt.api.function.NotYetException;
import org.mcptt.api.id.McpttId;
import org.mcptt.api.monitoring.Monitored;
import org.mcptt.api.sip.SipUri;
import org.mcptt.api.token.TokenVerifier;
import org.mcptt.toolkit.config.Config;
import org.mcptt.toolkit.config.LastGood;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.ConfigurationPolicy;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Modified;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The token service. Neither a token nor anything read from one is ever logged. */
@Component(configurationPid = Config.PID, configurationPolicy = ConfigurationPolicy.REQUIRE, immediate = true)
public final class NimbusVerifier implements TokenVerifier, Monitored {
    private static final Logger LOG = LoggerFactory.getLogger(NimbusVerifier.class);
    private static final String SCOPE = "3gpp:mc:ptt_service";
    private static final int MAX_LENGTH = 16_384;
    private static final int CLOCK_SKEW_SECONDS = 5;
    /** Excludes "none", and also the HMAC algorithms, with which a public key could be used as the shared secret. */
    private static final Set<JWSAlgorithm> ALGORITHMS = Stream.concat(
                    JWSAlgorithm.Family.RSA.stream(), JWSAlgorithm.Family.EC.stream())
            .collect(Collectors.toUnmodifiableSet());

    private final LastGood configuration = new LastGood();
    private volatile @Nullable KeyCache cache;

    @Activate
    @Modified
    public synchronized void configure(Map<String, Object> keys) {
        configuration.apply(keys, config -> {
            Optional<Issuer> issuer = Issuer.from(config);
            KeyCache old = cache;
            if (!issuer.equals(Optional.ofNullable(old).map(KeyCache::issuer))) {
                cache = issuer.map(KeyCache::new).orElse(null);
                Optional.ofNullable(old).ifPresent(KeyCache::close);
            }
        });
    }

    @Deactivate
    public void stop() {
        Optional.ofNullable(cache).ifPresent(KeyCache::close);
    }

    @Override
    public Lookup<McpttId> verify(String token, Instant now) {
        KeyCache keys = cache;
        if (keys == null || token.length() > MAX_LENGTH) {
            return refused(keys == null ? "no token.issuer is set" : "it is too long");
        }
        JWKSet tried = keys.keys();
        try {
            SignedJWT signed = SignedJWT.parse(token);
            if (!ALGORITHMS.contains(signed.getHeader().getAlgorithm())) {
                return refused("its algorithm is not allowed");
            }
            JWTClaimsSet claims = signatureCheck(tried).process(signed, null);
            return fault(claims, keys.issuer(), now)
                    .map(NimbusVerifier::refused)
                    .orElseGet(() -> Lookup.found(new McpttId(String.valueOf(claims.getClaim("mcptt_id")))));
        } catch (BadJOSEException | JOSEException unknownKey) {
            // The issuer may have changed its keys since they were fetched.
            keys.refresh().ifPresent(fetch -> {
                throw new NotYetException(fetch);
            });
            if (!tried.equals(keys.keys())) {
                // A fetch ended during the check.
                return verify(token, now);
            }
            return keys.problem().isPresent() && !(unknownKey instanceof BadJWSException)
                    ? Lookup.failed()
                    : refused("no key of the issuer made its signature");
        } catch (ParseException | RuntimeException malformed) {
            return refused("it is not a signed JWT");
        }
    }

    private static DefaultJWTProcessor<SecurityContext> signatureCheck(JWKSet keys) {
        DefaultJWTProcessor<SecurityContext> processor = new DefaultJWTProcessor<>();
        processor.setJWSTypeVerifier((type, context) -> {});
        processor.setJWSKeySelector(new JWSVerificationKeySelector<>(ALGORITHMS, new ImmutableJWKSet<>(keys)));
        // The claims are checked separately, so that the log can say which was wrong without quoting it.
        processor.setJWTClaimsSetVerifier(null);
        return processor;
    }

    private static Optional<String> fault(JWTClaimsSet claims, Issuer issuer, Instant now) {
        Date expiry = claims.getExpirationTime();
        Date start = claims.getNotBeforeTime();
        Object scope = claims.getClaim("scope");
        if (!issuer.name().equals(claims.getIssuer())) {
            return Optional.of("its issuer is not token.issuer");
        }
        if (issuer.audience()
                .filter(wanted -> !claims.getAudience().contains(wanted))
                .isPresent()) {
            return Optional.of("its audience is not token.audience");
        }
        if (expiry == null
                || !expiry.toInstant().plusSeconds(CLOCK_SKEW_SECONDS).isAfter(now)) {
            return Optional.of("it has expired, or never would");
        }
        if (start != null && start.toInstant().minusSeconds(CLOCK_SKEW_SECONDS).isAfter(now)) {
            return Optional.of("it is not valid yet");
        }
        if (!(scope instanceof List<?> list
                        ? list
                        : List.of(String.valueOf(scope).split(" ")))
                .contains(SCOPE)) {
            return Optional.of("its scope lacks " + SCOPE);
        }
        return SipUri.tryParseIdentity(String.valueOf(claims.getClaim("mcptt_id")))
                        .isPresent()
                ? Optional.empty()
                : Optional.of("its mcptt_id is not a SIP or tel URI");
    }

    private static Lookup<McpttId> refused(String why) {
        LOG.info("A token was refused: {}", why);
        return Lookup.missing();
    }

    /** Wrong token settings only stop sign-ins, so they do not keep the server from serving calls. */
    @Override
    public List<String> complaints() {
        return Stream.of(
                        configuration.obstacles(),
                        configuration.complaints(),
                        Optional.ofNullable(cache).flatMap(KeyCache::problem).stream()
                                .toList())
                .flatMap(List::stream)
                .toList();
    }
}
