namespace Jailed.Hosting.Tests;

public sealed class CryptoDeclarationTests
{
    [TypeScriptFact]
    public Task Code_with_keys_ciphers_and_compression_checks() => TypeScript.AssertAcceptsTypedAsync(JailDeclarations.Generate(), """
        import { createCipheriv, createPublicKey, createSign, generateKeyPairSync, randomBytes, KeyObject, constants } from 'node:crypto';
        import zlib from 'zlib';

        export default async (body: string): Promise<boolean> => {
          const pair = generateKeyPairSync('rsa', { modulusLength: 2048, publicKeyEncoding: { type: 'spki', format: 'pem' } });
          const pem: string = pair.publicKey;
          const key: KeyObject = pair.privateKey;
          const signature: Buffer = createSign('sha256').update(body).sign({ key, padding: constants.RSA_PKCS1_PSS_PADDING });
          const jwk = createPublicKey(pem).export({ format: 'jwk' });
          const open: CryptoKey = await crypto.subtle.importKey('jwk', jwk, { name: 'RSA-PSS', hash: 'SHA-256' }, true, ['verify']);
          const { privateKey } = await crypto.subtle.generateKey({ name: 'ECDSA', namedCurve: 'P-256' }, true, ['sign']);
          const cipher = createCipheriv('aes-256-gcm', randomBytes(32), crypto.getRandomValues(new Uint8Array(12)));
          const sealed: string = cipher.update(body, 'utf8', 'hex') + cipher.final('hex') + cipher.getAuthTag().toString('hex');
          zlib.brotliCompress(sealed, { params: { [zlib.constants.BROTLI_PARAM_QUALITY]: 4 } }, (error, bytes) => bytes.length);
          // @ts-expect-error: no such usage
          await crypto.subtle.generateKey({ name: 'AES-GCM', length: 128 }, privateKey.extractable, ['hash']);
          // @ts-expect-error: no such type of key
          generateKeyPairSync('ed25519', {});
          return crypto.subtle.verify({ name: 'RSA-PSS', saltLength: 32 }, open, signature, Buffer.from(body));
        };
        """);
}
