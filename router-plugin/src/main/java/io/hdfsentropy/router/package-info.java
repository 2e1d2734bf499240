/** The Router's resolver, which shares files among nameservices by weight. */
package io.hdfsentropy.router;
