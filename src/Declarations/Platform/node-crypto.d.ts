type Buffer = JailedPlatform.Buffer;
type Binary = JailedPlatform.Binary;
type Encoding = JailedPlatform.Encoding;
type JsonWebKey = JailedPlatform.JsonWebKey;
type Data = string | ArrayBufferView;
type BinaryLike = string | Binary;
type Secret = BinaryLike | KeyObject | JailedPlatform.CryptoKey;
type Callback<T> = (error: Error | null, result: T) => void;
type KeyType = "pkcs1" | "spki" | "pkcs8" | "sec1";
interface KeyInput {
  key: Secret | JsonWebKey;
  format?: "pem" | "der" | "jwk";
  type?: KeyType;
  encoding?: Encoding;
  passphrase?: BinaryLike;
  padding?: number;
  saltLength?: number;
  dsaEncoding?: "der" | "ieee-p1363";
  oaepHash?: string;
}
type KeyLike = Secret | KeyInput;
interface KeyEncoding { format: "pem" | "der" | "jwk"; type?: KeyType; cipher?: string; passphrase?: BinaryLike }
type Exported<T> =
  T extends { format: "pem" } ? string : T extends { format: "der" } ? Buffer : T extends { format: "jwk" } ? JsonWebKey : KeyObject;
interface PairOptions<Public, Private> {
  modulusLength?: number;
  publicExponent?: 0x10001;
  namedCurve?: string;
  publicKeyEncoding?: Public;
  privateKeyEncoding?: Private;
}
const webcrypto: JailedPlatform.Crypto;
const subtle: JailedPlatform.SubtleCrypto;
const constants: Readonly<Record<
  `RSA_${"PKCS1" | "NO" | "PKCS1_OAEP" | "PKCS1_PSS"}_PADDING` | `RSA_PSS_SALTLEN_${"DIGEST" | "MAX_SIGN" | "AUTO"}`, number>>;
interface Updatable {
  update(data: Data, encoding?: Encoding): this;
  write(data: Data, encoding?: Encoding): boolean;
  end(data?: Data, encoding?: Encoding): this;
}
interface Digester extends Updatable {
  digest(): Buffer;
  digest(encoding: Encoding): string;
  setEncoding(encoding: Encoding): this;
  read(): Buffer | string | null;
}
interface Hash extends Digester { copy(): Hash }
class Hash { private constructor() }
interface Hmac extends Digester {}
class Hmac { private constructor() }
function createHash(algorithm: string): Hash;
function createHmac(algorithm: string, key: Secret, options?: { encoding?: Encoding }): Hmac;
function hash(algorithm: string, data: Data, encoding?: Encoding): string;
function hash(algorithm: string, data: Data, encoding: "buffer"): Buffer;
function timingSafeEqual(first: Binary, second: Binary): boolean;
function getHashes(): string[];
function getCiphers(): string[];
function getCurves(): string[];
function getFips(): 0;
function getRandomValues<T extends ArrayBufferView>(array: T): T;
function randomUUID(): string;
function randomBytes(size: number): Buffer;
function randomBytes(size: number, callback: Callback<Buffer>): void;
function randomFillSync<T extends Binary>(target: T, offset?: number, size?: number): T;
function randomFill<T extends Binary>(target: T, callback: Callback<T>): void;
function randomFill<T extends Binary>(target: T, offset: number, callback: Callback<T>): void;
function randomFill<T extends Binary>(target: T, offset: number, size: number, callback: Callback<T>): void;
function randomInt(minOrMax: number, max?: number): number;
function randomInt(max: number, callback: Callback<number>): void;
function randomInt(min: number, max: number, callback: Callback<number>): void;
function pbkdf2Sync(password: BinaryLike, salt: BinaryLike, rounds: number, length: number, digest: string): Buffer;
function pbkdf2(password: BinaryLike, salt: BinaryLike, rounds: number, length: number, digest: string, callback: Callback<Buffer>): void;
function hkdfSync(digest: string, key: Secret, salt: BinaryLike, info: BinaryLike, length: number): ArrayBuffer;
function hkdf(digest: string, key: Secret, salt: BinaryLike, info: BinaryLike, length: number, callback: Callback<ArrayBuffer>): void;
interface Cipher {
  update(data: Data, inputEncoding?: Encoding): Buffer;
  update(data: Data, inputEncoding: Encoding | null | undefined, outputEncoding: Encoding): string;
  final(): Buffer;
  final(outputEncoding: Encoding): string;
  setAutoPadding(pads: boolean): this;
  setAAD(data: BinaryLike, options?: { encoding?: Encoding; plaintextLength?: number }): this;
}
interface Cipheriv extends Cipher { getAuthTag(): Buffer }
class Cipheriv { private constructor() }
interface Decipheriv extends Cipher { setAuthTag(tag: BinaryLike, encoding?: Encoding): this }
class Decipheriv { private constructor() }
function createCipheriv(algorithm: string, key: Secret, iv: BinaryLike | null, options?: { authTagLength?: number }): Cipheriv;
function createDecipheriv(algorithm: string, key: Secret, iv: BinaryLike | null, options?: { authTagLength?: number }): Decipheriv;
class KeyObject {
  private constructor();
  static from(key: JailedPlatform.CryptoKey): KeyObject;
  readonly type: "secret" | "public" | "private";
  readonly symmetricKeySize?: number;
  readonly asymmetricKeyType?: "rsa" | "ec";
  readonly asymmetricKeyDetails?: { modulusLength?: number; publicExponent?: bigint; namedCurve?: string };
  equals(other: KeyObject): boolean;
  export(options?: { format?: "buffer" }): Buffer;
  export<T extends KeyEncoding>(options: T): Exported<T>;
  toCryptoKey(algorithm: JailedPlatform.Algorithm, extractable: boolean, usages: JailedPlatform.KeyUsage[]): JailedPlatform.CryptoKey;
}
function createSecretKey(key: BinaryLike, encoding?: Encoding): KeyObject;
function createPublicKey(key: KeyLike): KeyObject;
function createPrivateKey(key: BinaryLike | KeyInput): KeyObject;
function generateKeySync(type: "hmac" | "aes", options: { length: number }): KeyObject;
function generateKey(type: "hmac" | "aes", options: { length: number }, callback: Callback<KeyObject>): void;
function generateKeyPairSync<Public extends KeyEncoding | undefined = undefined, Private extends KeyEncoding | undefined = undefined>(
  type: "rsa" | "ec", options: PairOptions<Public, Private>): { publicKey: Exported<Public>; privateKey: Exported<Private> };
function generateKeyPair<Public extends KeyEncoding | undefined = undefined, Private extends KeyEncoding | undefined = undefined>(
  type: "rsa" | "ec", options: PairOptions<Public, Private>,
  callback: (error: Error | null, publicKey: Exported<Public>, privateKey: Exported<Private>) => void): void;
interface Sign extends Updatable {
  sign(key: KeyLike): Buffer;
  sign(key: KeyLike, encoding: Encoding): string;
}
class Sign { private constructor() }
interface Verify extends Updatable { verify(key: KeyLike, signature: BinaryLike, encoding?: Encoding): boolean }
class Verify { private constructor() }
function createSign(algorithm: string): Sign;
function createVerify(algorithm: string): Verify;
function sign(algorithm: string | null | undefined, data: BinaryLike, key: KeyLike): Buffer;
function sign(algorithm: string | null | undefined, data: BinaryLike, key: KeyLike, callback: Callback<Buffer>): void;
function verify(algorithm: string | null | undefined, data: BinaryLike, key: KeyLike, signature: Binary): boolean;
function verify(
  algorithm: string | null | undefined, data: BinaryLike, key: KeyLike, signature: Binary, callback: Callback<boolean>): void;
function publicEncrypt(key: KeyLike, data: BinaryLike): Buffer;
function privateDecrypt(key: KeyLike, data: BinaryLike): Buffer;
class ECDH {
  private constructor();
  generateKeys(): Buffer;
  generateKeys(encoding: Encoding): string;
  getPublicKey(): Buffer;
  getPublicKey(encoding: Encoding): string;
  getPrivateKey(): Buffer;
  getPrivateKey(encoding: Encoding): string;
  setPrivateKey(key: BinaryLike, encoding?: Encoding): this;
  computeSecret(key: BinaryLike, inputEncoding?: Encoding): Buffer;
  computeSecret(key: BinaryLike, inputEncoding: Encoding | null | undefined, outputEncoding: Encoding): string;
}
function createECDH(curve: string): ECDH;
function diffieHellman(keys: { privateKey: KeyObject; publicKey: KeyObject }): Buffer;
function diffieHellman(keys: { privateKey: KeyObject; publicKey: KeyObject }, callback: Callback<Buffer>): void;
