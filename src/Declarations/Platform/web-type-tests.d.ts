type TypeTestName =
  | 'isAnyArrayBuffer' | 'isArgumentsObject' | 'isArrayBuffer' | 'isArrayBufferView' | 'isAsyncFunction' | 'isBigInt64Array'
  | 'isBigIntObject' | 'isBigUint64Array' | 'isBooleanObject' | 'isBoxedPrimitive' | 'isCryptoKey' | 'isDataView' | 'isExternal'
  | 'isFloat16Array' | 'isFloat32Array' | 'isFloat64Array' | 'isGeneratorFunction' | 'isGeneratorObject' | 'isInt8Array'
  | 'isInt16Array' | 'isInt32Array' | 'isKeyObject' | 'isMapIterator' | 'isModuleNamespaceObject' | 'isNumberObject' | 'isProxy'
  | 'isSetIterator' | 'isSharedArrayBuffer' | 'isStringObject' | 'isSymbolObject' | 'isTypedArray' | 'isUint8ClampedArray'
  | 'isUint16Array' | 'isUint32Array' | 'isWeakMap' | 'isWeakSet';
interface TypeTests extends Record<TypeTestName, (value: unknown) => boolean> {
  isDate(value: unknown): value is Date;
  isMap(value: unknown): value is Map<unknown, unknown>;
  isNativeError(value: unknown): value is Error;
  isPromise(value: unknown): value is Promise<unknown>;
  isRegExp(value: unknown): value is RegExp;
  isSet(value: unknown): value is Set<unknown>;
  isUint8Array(value: unknown): value is Uint8Array;
}
