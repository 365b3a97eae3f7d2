package org.mcptt.transport;

import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.KeyStore;
import java.security.cert.Certificate;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.util.Base64;
import java.util.Date;
import java.util.Map;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;
import org.bouncycastle.asn1.x500.X500Name;
import org.bouncycastle.asn1.x509.BasicConstraints;
import org.bouncycastle.asn1.x509.Extension;
import org.bouncycastle.asn1.x509.GeneralName;
import org.bouncycastle.asn1.x509.GeneralNames;
import org.bouncycastle.cert.jcajce.JcaX509CertificateConverter;
import org.bouncycastle.cert.jcajce.JcaX509v3CertificateBuilder;
import org.bouncycastle.operator.jcajce.JcaContentSignerBuilder;

/** A certificate authority that lasts for one test. */
final class Authority {
    private final KeyPair keys = newKeys();
    private final X509Certificate root = certify("root", keys);

    Authority() throws Exception {}

    private static KeyPair newKeys() throws GeneralSecurityException {
        return KeyPairGenerator.getInstance("EC").generateKeyPair();
    }

    private X509Certificate certify(String name, KeyPair subject) throws Exception {
        return new JcaX509CertificateConverter()
                .getCertificate(new JcaX509v3CertificateBuilder(
                                new X500Name("CN=root"),
                                BigInteger.valueOf(System.nanoTime()),
                                new Date(0),
                                Date.from(Instant.now().plusSeconds(3600)),
                                new X500Name("CN=" + name),
                                subject.getPublic())
                        .addExtension(Extension.basicConstraints, true, new BasicConstraints(subject == keys))
                        .addExtension(
                                Extension.subjectAlternativeName,
                                false,
                                new GeneralNames(new GeneralName(GeneralName.dNSName, name)))
                        .build(new JcaContentSignerBuilder("SHA256withECDSA").build(keys.getPrivate())));
    }

    /** Writes the files of a server with that name, and returns the keys that point to them. */
    Map<String, String> files(Path folder, String name) throws Exception {
        KeyPair own = newKeys();
        return Map.of(
                "tls.certificate",
                        pem(
                                folder.resolve(name + ".crt"),
                                "CERTIFICATE",
                                certify(name, own).getEncoded()),
                "tls.key",
                        pem(
                                folder.resolve(name + ".key"),
                                "PRIVATE KEY",
                                own.getPrivate().getEncoded()),
                "tls.ca", pem(folder.resolve("ca.crt"), "CERTIFICATE", root.getEncoded()));
    }

    private static String pem(Path file, String label, byte[] content) throws IOException {
        return Files.writeString(
                        file,
                        "-----BEGIN " + label + "-----\n"
                                + Base64.getMimeEncoder().encodeToString(content) + "\n-----END " + label + "-----\n")
                .toString();
    }

    /** A peer with a certificate from this authority, or with none if the name is empty. */
    SSLContext peer(String name, Authority trusted) throws Exception {
        KeyStore store = KeyStore.getInstance("PKCS12");
        store.load(null, null);
        store.setCertificateEntry("ca", trusted.root);
        if (!name.isEmpty()) {
            KeyPair own = newKeys();
            store.setKeyEntry("own", own.getPrivate(), new char[0], new Certificate[] {certify(name, own)});
        }
        KeyManagerFactory identity = KeyManagerFactory.getInstance("SunX509");
        identity.init(store, new char[0]);
        TrustManagerFactory trust = TrustManagerFactory.getInstance("PKIX");
        trust.init(store);
        SSLContext context = SSLContext.getInstance("TLS");
        context.init(identity.getKeyManagers(), trust.getTrustManagers(), null);
        return context;
    }
}
