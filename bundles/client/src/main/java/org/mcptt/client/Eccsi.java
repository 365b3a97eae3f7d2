package org.mcptt.client;

import java.math.BigInteger;
import java.security.SecureRandom;
import java.util.Arrays;
import org.bouncycastle.asn1.x9.X9ECParameters;
import org.bouncycastle.crypto.CryptoException;
import org.bouncycastle.crypto.digests.SHA256Digest;
import org.bouncycastle.crypto.ec.CustomNamedCurves;
import org.bouncycastle.crypto.params.ECCSIPrivateKeyParameters;
import org.bouncycastle.crypto.params.ECCSIPublicKeyParameters;
import org.bouncycastle.crypto.params.ParametersWithRandom;
import org.bouncycastle.crypto.signers.ECCSISigner;
import org.bouncycastle.math.ec.ECPoint;

/** ECCSI signatures (RFC 6507) on P-256, as RFC 6509 clause 2.1.1 has them. */
final class Eccsi {
    static final int SIGNATURE_BYTES = 129;

    private static final int TOKEN_START = 64;
    private static final X9ECParameters CURVE = CustomNamedCurves.getByName("secp256r1");

    private final ECPoint kmsKey;

    Eccsi(byte[] kmsKey) {
        this.kmsKey = CURVE.getCurve().decodePoint(kmsKey);
    }

    /** Throws {@link IllegalArgumentException} if the keys do not belong to the identifier. */
    byte[] sign(byte[] message, byte[] identifier, byte[] signingKey, byte[] token, SecureRandom random) {
        ECCSISigner signer = new ECCSISigner(kmsKey, CURVE, new SHA256Digest(), identifier);
        signer.init(
                true,
                new ParametersWithRandom(
                        new ECCSIPrivateKeyParameters(new BigInteger(1, signingKey), publicKey(token)), random));
        signer.update(message, 0, message.length);
        try {
            return signer.generateSignature();
        } catch (CryptoException failure) {
            throw new IllegalStateException("the message could not be signed", failure);
        }
    }

    boolean verify(byte[] message, byte[] identifier, byte[] signature) {
        ECCSISigner signer = new ECCSISigner(kmsKey, CURVE, new SHA256Digest(), identifier);
        signer.init(false, publicKey(Arrays.copyOfRange(signature, TOKEN_START, SIGNATURE_BYTES)));
        signer.update(message, 0, message.length);
        return signer.verifySignature(signature);
    }

    private static ECCSIPublicKeyParameters publicKey(byte[] token) {
        return new ECCSIPublicKeyParameters(CURVE.getCurve().decodePoint(token));
    }
}
