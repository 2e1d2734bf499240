/** The HTML page that a NameNode serves and that the plan command writes. */
package io.hdfsentropy.support.page;
