package org.mcptt.transport.config;

import java.io.ByteArrayInputStream;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.PrivateKey;
import java.security.Signature;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.security.spec.PKCS8EncodedKeySpec;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.mcptt.toolkit.files.FileProblem;
import org.mcptt.toolkit.files.TextFiles;

/** Reads certificates and keys from PEM files. */
final class Pem {
    private static final Pattern KEY = Pattern.compile("-----BEGIN PRIVATE KEY-----([^-]*)-----END");
    private static final Pattern CERTIFICATE = Pattern.compile("-----BEGIN CERTIFICATE-----([^-]*)-----END");

    private Pem() {}

    static List<X509Certificate> certificates(Path file) {
        List<X509Certificate> all = new ArrayList<>();
        try {
            for (byte[] block : blocks(file, CERTIFICATE)) {
                all.add((X509Certificate)
                        CertificateFactory.getInstance("X.509").generateCertificate(new ByteArrayInputStream(block)));
            }
        } catch (GeneralSecurityException broken) {
            throw new IllegalArgumentException(file + " has a certificate that cannot be read", broken);
        }
        if (all.isEmpty()) {
            throw new IllegalArgumentException(file + " has no PEM certificate");
        }
        return all;
    }

    /** While a pair is being renewed, one file is new and the other old, so the key must prove that it belongs. */
    static PrivateKey keyOf(X509Certificate certificate, Path file) {
        byte[] encoded = blocks(file, KEY).stream()
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException(
                        file + " has no unencrypted PKCS #8 key; convert it with openssl pkcs8 -topk8 -nocrypt"));
        String algorithm = certificate.getPublicKey().getAlgorithm();
        try {
            PrivateKey key = KeyFactory.getInstance(algorithm).generatePrivate(new PKCS8EncodedKeySpec(encoded));
            Signature proof = Signature.getInstance(
                    Map.of("RSA", "SHA256withRSA", "EC", "SHA256withECDSA").getOrDefault(algorithm, algorithm));
            proof.initSign(key);
            byte[] signed = proof.sign();
            proof.initVerify(certificate.getPublicKey());
            if (!proof.verify(signed)) {
                throw new GeneralSecurityException("the signature does not verify");
            }
            return key;
        } catch (GeneralSecurityException other) {
            throw new IllegalArgumentException(file + " is not the key of tls.certificate", other);
        }
    }

    private static List<byte[]> blocks(Path file, Pattern kind) {
        try {
            String name = file.toString();
            return kind.matcher(TextFiles.decode(TextFiles.bytes(file, name), name))
                    .results()
                    .map(block -> Base64.getMimeDecoder().decode(block.group(1)))
                    .toList();
        } catch (FileProblem unreadable) {
            throw new IllegalArgumentException(unreadable.description(), unreadable);
        }
    }
}
