/** Formats figures, and makes users' text safe to show. */
package io.hdfsentropy.core.text;
