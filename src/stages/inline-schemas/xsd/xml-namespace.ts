import type { Limits } from '../../../problems/limits.js';
import { parseXsd, XML, XSD, type XsdFile } from './parse.js';

const TEXT = `<schema xmlns="${XSD}" targetNamespace="${XML}">
  <attribute name="lang"><simpleType><restriction base="string">
    <pattern value="([A-Za-z]{1,8}(-[A-Za-z0-9]{1,8})*)?"/>
  </restriction></simpleType></attribute>
  <attribute name="space"><simpleType><restriction base="string">
    <enumeration value="default"/><enumeration value="preserve"/>
  </restriction></simpleType></attribute>
  <attribute name="base" type="string"/>
  <attribute name="id" type="ID"/>
  <attributeGroup name="specialAttrs">
    <attribute ref="xml:lang"/><attribute ref="xml:space"/><attribute ref="xml:base"/><attribute ref="xml:id"/>
  </attributeGroup>
</schema>`;

/** The attributes that XML itself defines. They are the same wherever an import says that their file is. */
export function xmlNamespaceFile(limits: Limits): XsdFile {
  return parseXsd(XML, 'xml.xsd', Buffer.from(TEXT), '', limits);
}
