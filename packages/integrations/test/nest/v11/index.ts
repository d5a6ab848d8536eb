export * as common from '@nestjs/common';
export * as core from '@nestjs/core';
export * as swagger from '@nestjs/swagger';
export { ExpressAdapter } from '@nestjs/platform-express';
export { FastifyAdapter } from '@nestjs/platform-fastify';
export { Test } from '@nestjs/testing';
export { default as multipart } from '@fastify/multipart';
