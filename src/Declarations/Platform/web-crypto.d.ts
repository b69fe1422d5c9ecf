type KeyUsage = "encrypt" | "decrypt" | "sign" | "verify" | "deriveKey" | "deriveBits" | "wrapKey" | "unwrapKey";
type BinaryKeyFormat = "raw" | "spki" | "pkcs8";
type HashAlgorithm = string | { name: string };
interface AlgorithmMembers {
  name: string;
  hash?: HashAlgorithm;
  length?: number;
  namedCurve?: string;
  modulusLength?: number;
  publicExponent?: Uint8Array;
  saltLength?: number;
  label?: Binary;
  iv?: Binary;
  counter?: Binary;
  additionalData?: Binary;
  tagLength?: number;
  salt?: Binary;
  info?: Binary;
  iterations?: number;
  public?: CryptoKey;
}
type Algorithm = string | AlgorithmMembers;
type PairAlgorithm = AlgorithmMembers & ({ namedCurve: string } | { modulusLength: number });
type JsonWebKey =
  & Partial<Record<"kty" | "use" | "alg" | "kid" | "crv" | "k" | "x" | "y" | "n" | "e" | "d" | "p" | "q" | "dp" | "dq" | "qi", string>>
  & { key_ops?: string[]; ext?: boolean };
interface CryptoKey {
  readonly type: "secret" | "public" | "private";
  readonly extractable: boolean;
  readonly algorithm: Pick<AlgorithmMembers, "name" | "length" | "namedCurve" | "modulusLength" | "publicExponent">
    & { hash?: { name: string } };
  readonly usages: KeyUsage[];
}
type CryptoKeyConstructor = abstract new () => CryptoKey;
interface CryptoKeyPair { publicKey: CryptoKey; privateKey: CryptoKey }
interface SubtleCrypto {
  digest(algorithm: HashAlgorithm, data: Binary): Promise<ArrayBuffer>;
  encrypt(algorithm: Algorithm, key: CryptoKey, data: Binary): Promise<ArrayBuffer>;
  decrypt(algorithm: Algorithm, key: CryptoKey, data: Binary): Promise<ArrayBuffer>;
  sign(algorithm: Algorithm, key: CryptoKey, data: Binary): Promise<ArrayBuffer>;
  verify(algorithm: Algorithm, key: CryptoKey, signature: Binary, data: Binary): Promise<boolean>;
  deriveBits(algorithm: Algorithm, baseKey: CryptoKey, length?: number | null): Promise<ArrayBuffer>;
  deriveKey(algorithm: Algorithm, baseKey: CryptoKey, derived: Algorithm, extractable: boolean, usages: KeyUsage[]): Promise<CryptoKey>;
  generateKey(algorithm: PairAlgorithm, extractable: boolean, usages: KeyUsage[]): Promise<CryptoKeyPair>;
  generateKey(algorithm: Algorithm, extractable: boolean, usages: KeyUsage[]): Promise<CryptoKey>;
  importKey(format: "jwk", key: JsonWebKey, algorithm: Algorithm, extractable: boolean, usages: KeyUsage[]): Promise<CryptoKey>;
  importKey(format: BinaryKeyFormat, key: Binary, algorithm: Algorithm, extractable: boolean, usages: KeyUsage[]): Promise<CryptoKey>;
  exportKey(format: "jwk", key: CryptoKey): Promise<JsonWebKey>;
  exportKey(format: BinaryKeyFormat, key: CryptoKey): Promise<ArrayBuffer>;
  wrapKey(format: BinaryKeyFormat | "jwk", key: CryptoKey, wrappingKey: CryptoKey, algorithm: Algorithm): Promise<ArrayBuffer>;
  unwrapKey(
    format: BinaryKeyFormat | "jwk", wrapped: Binary, unwrappingKey: CryptoKey, algorithm: Algorithm, unwrapped: Algorithm,
    extractable: boolean, usages: KeyUsage[]): Promise<CryptoKey>;
}
type SubtleCryptoConstructor = abstract new () => SubtleCrypto;
interface Crypto {
  readonly subtle: SubtleCrypto;
  getRandomValues<T extends ArrayBufferView>(array: T): T;
  randomUUID(): string;
}
type CryptoConstructor = abstract new () => Crypto;
